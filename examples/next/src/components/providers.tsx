"use client";

import { QueryClient, QueryClientProvider } from "@tanstack/react-query";
import { createClientProvider } from "ifmatch/react";
import { type ReactElement, type ReactNode, useState } from "react";
import { createBoardClient, service } from "../board.gen";

const { Provider, useClient } = createClientProvider(service, async () => {
  const board = await createBoardClient({ url: "/api/trpc" });
  board.startSync();
  return board;
});

export { useClient as useBoard };

export function Providers({ children }: { children: ReactNode }): ReactElement {
  const [queries] = useState(() => new QueryClient());
  return (
    <QueryClientProvider client={queries}>
      <Provider>{children}</Provider>
    </QueryClientProvider>
  );
}
