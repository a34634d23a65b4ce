import type { db } from "./db.js";
import { notes } from "./schema.js";

export async function noteEdit(tx: Omit<typeof db, "$client">, orderId: number) {
  const earlier = await tx.query.notes.findMany();
  await tx.transaction((inner) =>
    inner
      .insert(notes)
      .values({ orderId, body: `Edit ${earlier.length}` })
      .run(),
  );
}
