import type { Counter, Gauge, Histogram, Meter } from "./otel-types.js";

export interface Metrics {
  readonly duration: Histogram;
  readonly statements: Histogram;
  readonly conflicts: Counter;
  readonly conflictingFields: Counter;
  readonly replays: Counter;
  readonly streams: Counter;
  readonly lag: Gauge;
}

/** The SDK's own buckets are made for milliseconds. */
const SECONDS = [0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30];
const STATEMENTS = [1, 2, 4, 8, 16, 32, 64, 128, 512, 2048];

export function metricsOn(meter: Meter): Metrics {
  return {
    duration: meter.createHistogram("ifmatch.operation.duration", {
      description: "How long saves, loads, aggregates and pulls take, by outcome",
      unit: "s",
      advice: { explicitBucketBoundaries: SECONDS },
    }),
    statements: meter.createHistogram("ifmatch.operation.statements", {
      description: "The SQL statements of each of those",
      unit: "{statement}",
      advice: { explicitBucketBoundaries: STATEMENTS },
    }),
    conflicts: meter.createCounter("ifmatch.conflicts", {
      description: "Changes that met a conflict, by set and kind",
      unit: "{conflict}",
    }),
    conflictingFields: meter.createCounter("ifmatch.conflicts.fields", {
      description: "The fields that those updates set, and the concurrency checks that had moved",
      unit: "{field}",
    }),
    replays: meter.createCounter("ifmatch.receipts.replayed", {
      description: "Requests that were answered from a receipt",
      unit: "{request}",
    }),
    streams: meter.createUpDownCounter("ifmatch.streams.open", {
      description: "Clients that listen for live updates",
      unit: "{stream}",
    }),
    lag: meter.createObservableGauge("ifmatch.log.lag", {
      description: "The longest that a commit can have gone unnoticed by this host's streams",
      unit: "s",
    }),
  };
}
