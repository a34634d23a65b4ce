/** A transaction of a client that offers them only around a callback, held open until it is told how to end. */
export interface HeldTransaction<Tx> {
  readonly tx: Tx;
  /** Why it has ended by itself, as when its connection was lost. */
  readonly failure: { readonly error: unknown } | undefined;
  commit(): Promise<void>;
  /** Never rejects. */
  rollBack(): Promise<void>;
}

export function holdTransaction<Tx>(
  around: (body: (tx: Tx) => Promise<void>) => Promise<unknown>,
): Promise<HeldTransaction<Tx>> {
  return new Promise((onBegun, onFailed) => {
    let failure: HeldTransaction<Tx>["failure"];
    const whole: Promise<unknown> = around(
      (tx) =>
        new Promise((finish, abandon) =>
          onBegun({
            tx,
            get failure() {
              return failure;
            },
            async commit() {
              finish();
              await whole;
            },
            async rollBack() {
              // With its connection gone there is nothing to roll back, and a statement could reach the next one.
              if (!failure) abandon(new Error("Rolled back."));
              await whole.catch(() => {});
            },
          }),
        ),
    );
    whole.catch((error: unknown) => {
      failure = { error };
      onFailed(error);
    });
  });
}
