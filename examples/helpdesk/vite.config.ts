import { ifmatch } from "ifmatch/vite";
import { defineConfig } from "vite";
import { VitePWA } from "vite-plugin-pwa";

export default defineConfig({
  plugins: [
    ifmatch({ service: "src/service.ts", out: "src/helpdesk.gen.ts" }),
    // A service worker keeps the page and its assets, so that it opens offline. The rows are in the client's storage.
    VitePWA({
      registerType: "autoUpdate",
      injectRegister: "script-defer",
      manifest: false,
      workbox: {
        globPatterns: ["**/*.{html,js,css,svg}"],
        inlineWorkboxRuntime: true,
        clientsClaim: true,
        skipWaiting: true,
        // Only the page's own address. Left out, the worker would answer a visit to /trpc or /api with the page.
        navigateFallbackAllowlist: [/^\/(\?|$)/],
      },
    }),
  ],
});
