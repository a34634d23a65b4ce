"use client";

import { useQuery, useQueryClient } from "@tanstack/react-query";
import { createTRPCClient, httpLink } from "@trpc/client";
import { type ReactElement, useEffect } from "react";
import type { Router } from "../server/router";
import { useBoard } from "./providers";

const trpc = createTRPCClient<Router>({ links: [httpLink({ url: "/api/trpc" })] });
const queryKey = ["totalHours"];

/** A query of the application's own, asked again after each of this client's saves. */
export function Workload(): ReactElement {
  const board = useBoard();
  const queries = useQueryClient();
  const { data } = useQuery({ queryKey, queryFn: () => trpc.totalHours.query() });
  useEffect(
    () => board.onSettled(({ outcome }) => outcome === "saved" && queries.invalidateQueries({ queryKey })),
    [board, queries],
  );
  return <p>In all: {data ?? "…"} h</p>;
}
