import { createClientProvider, useEditor, useRow } from "ifmatch/react";
import { Devtools } from "ifmatch/react/devtools";
import { lazy, StrictMode, Suspense, version } from "react";
import { createRoot } from "react-dom/client";

// `react-18.test.ts` bundles this with the oldest React that is supported.

export { version };

const Stuck = lazy(() => new Promise(() => {}));

export function mount(service, open) {
  const { Provider, useClient } = createClientProvider(service, open);
  const container = document.createElement("div");
  const page = { container, editor: undefined };
  function Screen() {
    page.editor = useEditor(useClient(), { keep: "draft" });
    return `${useRow(page.editor.tickets, 1)?.title}:${page.editor.isDirty}`;
  }
  const root = createRoot(container);
  const show = ({ key = 1, isSuspended = false }) =>
    root.render(
      <StrictMode>
        <Suspense fallback="Waiting">
          <Provider>
            <Screen key={key} />
          </Provider>
          {isSuspended && <Stuck />}
        </Suspense>
      </StrictMode>,
    );
  show({});
  return Object.assign(page, { show, unmount: () => root.unmount() });
}

export function mountDevtools(client) {
  const root = createRoot(document.createElement("div"));
  root.render(
    <StrictMode>
      <Devtools client={client} defaultOpen />
    </StrictMode>,
  );
  return root;
}
