import { type ConflictKind, codeOfTRPC, IfmatchError, isError } from "#protocol";
import { checkOptions, definitionError } from "../define/names.js";
import { type Metrics, metricsOn } from "./metrics.js";
import type { Attributes, Reading, Span, TelemetryOptions, Tracer } from "./otel-types.js";

// Spans and metrics have names, counts and outcomes. An error's message can quote a value, so they have only its code.

export type Operation = "save" | "load" | "aggregate" | "pull";

/** What is known of an operation once it has ended. */
export interface Facts {
  readonly service: string;
  readonly sets: readonly string[];
  readonly changesetId: string | undefined;
  readonly changes: number | undefined;
  readonly statements: number;
}

/** What an operation's result says of it. */
export interface Summary {
  /** Default `"ok"`. */
  readonly outcome?: "applied" | "replayed" | "spent" | "reset" | undefined;
  readonly rows?: number;
}

interface Failure {
  readonly outcome: "conflict" | "refused" | "unavailable" | "failed";
  readonly code: string;
}

/** OpenTelemetry's `SpanStatusCode.ERROR`. */
const SPAN_ERROR = 2;

/** Undefined if there is nothing to report to, so that a host without telemetry does none of its work. */
export function telemetryFor(options: TelemetryOptions = {}): Telemetry | undefined {
  checkOptions("telemetry", options, ["tracer", "meter"]);
  const { tracer, meter } = options;
  if (tracer !== undefined && typeof tracer?.startActiveSpan !== "function")
    throw definitionError('telemetry.tracer must be a tracer, such as trace.getTracer("ifmatch") gives.');
  if (meter !== undefined && typeof meter?.createHistogram !== "function")
    throw definitionError('telemetry.meter must be a meter, such as metrics.getMeter("ifmatch") gives.');
  return tracer || meter ? new Telemetry(tracer, meter && metricsOn(meter)) : undefined;
}

/** One host's spans and metrics. */
export class Telemetry {
  #openStreams = 0;
  #lagReading: Reading | undefined;

  constructor(
    private readonly tracer: Tracer | undefined,
    private readonly metrics: Metrics | undefined,
  ) {}

  /** Runs `work` in a span, and records how it has ended. */
  observe<T>(
    operation: Operation,
    work: () => Promise<T>,
    summarize: (result: T) => Summary,
    facts: () => Facts,
  ): Promise<T> {
    const run = async (span?: Span): Promise<T> => {
      const start = performance.now();
      const end = (ending: Summary | Failure): void =>
        this.#record(operation, span, (performance.now() - start) / 1000, facts(), ending);
      const result = await work().catch((error: unknown) => {
        end(failureOf(error));
        throw error;
      });
      end(summarize(result));
      return result;
    };
    return this.tracer ? this.tracer.startActiveSpan(`ifmatch.${operation}`, run) : run();
  }

  #record(
    operation: Operation,
    span: Span | undefined,
    seconds: number,
    facts: Facts,
    ending: Summary | Failure,
  ): void {
    const { outcome = "ok" } = ending;
    const labels: Attributes = {
      "ifmatch.service": facts.service,
      "ifmatch.operation": operation,
      "ifmatch.outcome": outcome,
      ...("code" in ending && { "error.type": ending.code }),
    };
    this.metrics?.duration.record(seconds, labels);
    this.metrics?.statements.record(facts.statements, labels);
    span?.setAttributes({
      ...labels,
      "ifmatch.sets": [...facts.sets],
      "ifmatch.statements": facts.statements,
      "ifmatch.changeset.id": facts.changesetId,
      "ifmatch.changes": facts.changes,
      "ifmatch.rows": "rows" in ending ? ending.rows : undefined,
    });
    // A conflict or a refusal is the service at work.
    if (outcome === "failed" || outcome === "unavailable") span?.setStatus({ code: SPAN_ERROR });
    span?.end();
  }

  countConflict(service: string, set: string, kind: ConflictKind, fields: Iterable<string>): void {
    const labels = { "ifmatch.service": service, "ifmatch.set": set };
    this.metrics?.conflicts.add(1, { ...labels, "ifmatch.conflict.kind": kind });
    for (const field of fields) this.metrics?.conflictingFields.add(1, { ...labels, "ifmatch.field": field });
  }

  countReplay(service: string): void {
    this.metrics?.replays.add(1, { "ifmatch.service": service });
  }

  /** Gives what to call when the stream has ended. `seenUpTo` is a time by `performance.now()`. */
  countStream(service: string, log: { readonly seenUpTo: number }): () => void {
    const labels = { "ifmatch.service": service };
    this.metrics?.streams.add(1, labels);
    if (this.#openStreams++ === 0) {
      // Nobody has looked at the log while there was no stream, and nobody was waiting for that.
      const since = performance.now();
      this.#lagReading = (result) => result.observe((performance.now() - Math.max(since, log.seenUpTo)) / 1000, labels);
      this.metrics?.lag.addCallback(this.#lagReading);
    }
    return () => {
      this.metrics?.streams.add(-1, labels);
      if (--this.#openStreams === 0) this.metrics?.lag.removeCallback(this.#lagReading as Reading);
    };
  }
}

const OWN_FAULTS: readonly string[] = ["INTERNAL_SERVER_ERROR", "DEFINITION", "SETUP", "USAGE", "NETWORK", "STORAGE"];

function failureOf(error: unknown): Failure {
  const ofTRPC = isError(error, "TRPCError") && codeOfTRPC((error as Error & { code: string }).code);
  const code = error instanceof IfmatchError ? error.code : ofTRPC || "INTERNAL_SERVER_ERROR";
  if (code === "CONFLICT") return { outcome: "conflict", code };
  if (code === "SERVICE_UNAVAILABLE") return { outcome: "unavailable", code };
  return { outcome: OWN_FAULTS.includes(code) ? "failed" : "refused", code };
}
