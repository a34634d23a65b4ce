/** Reads server-sent events until their stream ends or `signal` aborts. An event that has no name is a "message". */
export async function readEvents(
  body: NonNullable<Response["body"]>,
  signal: AbortSignal,
  onEvent: (name: string, data: string) => void,
): Promise<void> {
  const reader = body.getReader();
  const decoder = new TextDecoder();
  const cancel = (): void => void reader.cancel().catch(() => {});
  if (signal.aborted) cancel();
  signal.addEventListener("abort", cancel);
  let rest = "";
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
    const text = decoder.decode(chunk.value, { stream: true });
    const events = (rest + text.replaceAll("\r", "")).split("\n\n");
    rest = events.pop() as string;
    for (const event of events) {
      // tRPC's data is JSON, and so is always one line.
      const data = /^data: ?(.*)/m.exec(event)?.[1];
      if (data !== undefined) onEvent(/^event: ?(.*)/m.exec(event)?.[1] ?? "message", data);
    }
  }
}
