// As much of `@opentelemetry/api` as ifmatch uses. Its `Tracer` and `Meter` fit these. They are written out so that an
// application without that package still compiles.

export type Attributes = Record<string, string | number | boolean | string[] | undefined>;

export interface Span {
  /** Adds to the span's attributes. */
  setAttributes(attributes: Attributes): unknown;
  /** Marks the span as failed. */
  setStatus(status: { code: number }): unknown;
  /** Ends the span now. */
  end(): void;
}

export interface Tracer {
  /** Runs `work` with a new span as the active one. */
  startActiveSpan<Work extends (span: Span) => unknown>(name: string, work: Work): ReturnType<Work>;
}

export interface Counter {
  /** Adds to the count for these attributes. */
  add(value: number, attributes?: Attributes): void;
}

export interface Histogram {
  /** Adds one measurement. */
  record(value: number, attributes?: Attributes): void;
}

export type Reading = (result: {
  /** Reports the present value. */
  observe(value: number, attributes?: Attributes): void;
}) => void;

export interface Gauge {
  /** The reading is taken each time that metrics are collected. */
  addCallback(reading: Reading): void;
  /** Ends that. */
  removeCallback(reading: Reading): void;
}

interface MetricOptions {
  /** What it measures. */
  description?: string;
  /** In UCUM's notation. */
  unit?: string;
  /** Defaults that a view may override. */
  advice?: {
    /** A histogram's buckets. */
    explicitBucketBoundaries?: number[];
  };
}

export interface Meter {
  /** A number that only grows. */
  createCounter(name: string, options?: MetricOptions): Counter;
  /** A number that grows and shrinks. */
  createUpDownCounter(name: string, options?: MetricOptions): Counter;
  /** A distribution. */
  createHistogram(name: string, options?: MetricOptions): Histogram;
  /** A value that is read when metrics are collected. */
  createObservableGauge(name: string, options?: MetricOptions): Gauge;
}

/** What a host reports to. Either may be left out. */
export interface TelemetryOptions {
  /** Gets a span for each save, load, aggregate and pull, such as `trace.getTracer("ifmatch")` gives. */
  readonly tracer?: Tracer | undefined;
  /** Gets their durations and outcomes, and counts of conflicts, replays and streams. */
  readonly meter?: Meter | undefined;
}
