import { createTRPCClient, isTRPCClientError } from "@trpc/client";
import { expectTypeOf } from "vitest";
import type { router } from "./definition.js";

const { desk } = createTRPCClient<typeof router>({ links: [] });

const { rows } = await desk.tickets.load.query({ where: { priority: { gte: 2 } }, include: ["customer"] });
expectTypeOf(rows[0]?.openedAt).toEqualTypeOf<Date | undefined>();
expectTypeOf(rows[0]?.customer?.name).toEqualTypeOf<string | undefined>();
expectTypeOf(await desk.invoke.workload.mutate(1)).toEqualTypeOf<{ at: Date }>();
await desk.tickets.load.query();
await desk.tickets.queries.calm.query({ input: { below: 2 }, take: 1 });
// @ts-expect-error an excluded field never arrives
rows[0]?.internalNote;
// @ts-expect-error nor can it be filtered on
await desk.tickets.load.query({ where: { internalNote: "a" } });

const update = { set: "tickets", op: "update", key: { id: 7 } } as const;
const original = { version: 1, customerId: null };
await desk.submit.mutate({
  changes: [
    { ...update, original, values: { title: "New" }, actions: [{ name: "escalate", input: { by: 1 } }] },
    { set: "tickets", op: "insert", ref: "new", values: { title: "Printer" } },
    { set: "steps", op: "insert", values: { ticketId: { $ref: "new" }, position: 1 } },
  ],
});
// @ts-expect-error a write names the version that it saw
await desk.submit.mutate({ changes: [{ ...update, values: { title: "New" } }] });
// @ts-expect-error only the database sets a version
await desk.submit.mutate({ changes: [{ ...update, original, values: { version: 2 } }] });

await desk.submit.mutate({ changes: [] }).catch((error: unknown) => {
  if (isTRPCClientError<typeof router>(error))
    expectTypeOf(error.data?.conflicts?.[0]?.fields).toEqualTypeOf<readonly string[] | undefined>();
});

await desk.tickets.load.query({ where: { customer: { is: { name: { eq: "ana", mode: "insensitive" } } } } });
// @ts-expect-error a ticket has many steps
await desk.tickets.load.query({ where: { steps: { is: null } } });
