import type { db } from "./db.js";
import { notes } from "./schema.js";

export function noteEdit(tx: Omit<typeof db, "$client">, orderId: number) {
  const earlier = tx.query.notes.findMany().sync();
  tx.transaction((inner) =>
    inner
      .insert(notes)
      .values({ orderId, body: `Edit ${earlier.length}` })
      .run(),
  );
}
