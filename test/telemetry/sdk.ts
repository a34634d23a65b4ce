import { context } from "@opentelemetry/api";
import { AsyncLocalStorageContextManager } from "@opentelemetry/context-async-hooks";
import { MeterProvider, MetricReader } from "@opentelemetry/sdk-metrics";
import { InMemorySpanExporter, SimpleSpanProcessor, TracerProvider } from "@opentelemetry/sdk-trace";
import { onCleanup } from "../support/cleanup.js";

class OnDemand extends MetricReader {
  async onForceFlush() {}
  async onShutdown() {}
}

/** OpenTelemetry's SDK, which keeps what it is told in memory. */
export function startSdk() {
  const exporter = new InMemorySpanExporter();
  const [tracers, reader] = [
    new TracerProvider({ spanProcessors: [new SimpleSpanProcessor({ exporter })] }),
    new OnDemand(),
  ];
  const meters = new MeterProvider({ readers: [reader] });
  context.setGlobalContextManager(new AsyncLocalStorageContextManager().enable());
  onCleanup(() => context.disable());
  const allMetrics = async () =>
    (await reader.collect()).resourceMetrics.scopeMetrics.flatMap(({ metrics }) => metrics);
  return {
    tracers,
    meters,
    telemetry: { tracer: tracers.getTracer("ifmatch"), meter: meters.getMeter("ifmatch") },
    allMetrics,
    spans: (name?) => exporter.getFinishedSpans().filter((span) => !name || span.name === name),
    /** A metric's values, each after those of the attributes that are named. */
    async points(name, ...attributes) {
      const { dataPoints = [] } = (await allMetrics()).find(({ descriptor }) => descriptor.name === name) ?? {};
      return dataPoints.map((point) => [...attributes.map((each) => point.attributes[each]), point.value]);
    },
  };
}
