import { readFile } from "node:fs/promises";
import { extname } from "node:path";

const BUILD = new URL("../../dist/", import.meta.url);
const TOP_FILES = ["/index.html", "/sw.js", "/registerSW.js"];
const TYPES: Readonly<Record<string, string>> = {
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript; charset=utf-8",
  ".css": "text/css; charset=utf-8",
  ".svg": "image/svg+xml",
};

/** Serves what `vite build` wrote: the page, its service worker, and the files in its one folder of assets. */
export async function webFile(pathname: string): Promise<Response> {
  const isAsset = /^\/assets\/\w[\w.-]*$/.test(pathname);
  const name = isAsset || TOP_FILES.includes(pathname) ? pathname.slice(1) : pathname === "/" && "index.html";
  const body = name && (await readFile(new URL(name, BUILD)).catch(() => undefined));
  if (!name || !body) return new Response("Not found.\n", { status: 404 });
  return new Response(body, {
    headers: {
      "content-type": TYPES[extname(name)] ?? "application/octet-stream",
      // An asset's name has a hash of its content.
      "cache-control": isAsset ? "max-age=31536000, immutable" : "no-cache",
      "content-security-policy": "default-src 'self'; img-src 'self' data:; frame-ancestors 'none'",
      "x-content-type-options": "nosniff",
    },
  });
}
