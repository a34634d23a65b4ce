import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { onCleanup, ROOT } from "../support/cleanup.js";

/** Opens a file in TypeScript's language server, and gives a function that asks about a place in it, as an editor does. */
export async function openInEditor(file: string) {
  const server = spawn(process.execPath, [join(ROOT, "node_modules/typescript/bin/tsc"), "--lsp", "--stdio"], {
    stdio: ["pipe", "pipe", "ignore"],
  });
  const exited = once(server, "exit");
  onCleanup(() => {
    server.stdin.end();
    return exited;
  });
  const send = (message: object) => {
    const body = JSON.stringify({ jsonrpc: "2.0", ...message });
    server.stdin.write(`Content-Length: ${Buffer.byteLength(body)}\r\n\r\n${body}`);
  };

  const chunks = server.stdout[Symbol.asyncIterator]();
  let unread = Buffer.alloc(0);
  async function receive() {
    for (;;) {
      const header = /^Content-Length: (\d+)\r\n\r\n/.exec(unread.toString("latin1"));
      const end = header ? header[0].length + Number(header[1]) : Infinity;
      if (unread.length >= end) {
        const body = unread.toString("utf8", header[0].length, end);
        unread = unread.subarray(end);
        return JSON.parse(body);
      }
      const { value, done } = await chunks.next();
      if (done) throw new Error("The language server has ended.");
      unread = Buffer.concat([unread, value]);
    }
  }
  async function request(method: string, params: object) {
    send({ id: method, method, params });
    for (;;) {
      const message = await receive();
      if (message.error) throw new Error(message.error.message);
      if (!message.method) return message.result;
      // The server has questions of its own, such as for settings, and waits for their answers.
      if ("id" in message) send({ id: message.id, result: null });
    }
  }

  const uri = pathToFileURL(file).href;
  await request("initialize", { processId: process.pid, rootUri: pathToFileURL(dirname(file)).href, capabilities: {} });
  send({ method: "initialized", params: {} });
  const textDocument = { uri, languageId: "typescript", version: 1, text: readFileSync(file, "utf8") };
  send({ method: "textDocument/didOpen", params: { textDocument } });
  return (question: "hover" | "definition", line: number, character: number) =>
    request(`textDocument/${question}`, { textDocument: { uri }, position: { line, character } });
}
