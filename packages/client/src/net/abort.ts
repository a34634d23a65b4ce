// React Native's AbortController takes no reason, so the reasons are kept beside the signals.
const reasons = new WeakMap<AbortSignal, Error>();

export function abortWith(controller: AbortController, reason: Error): void {
  if (!controller.signal.aborted) reasons.set(controller.signal, reason);
  controller.abort(reason);
}

/** What work that this signal has stopped should throw. */
export const reasonOf = (signal: AbortSignal): Error => reasons.get(signal) ?? new Error("It was called off.");
