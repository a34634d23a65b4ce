/** A store that counts how its plans end. With `"careful"`, it runs none. No option does either, so this reaches inside. */
export function onPaths(store, allowed: "plan" | "careful") {
  const plans = { committed: 0, failed: 0 };
  const open = Object.getOwnPropertySymbols(store).find(({ description }) => description === "open");
  const opening = async (...given) => {
    const database = await store[open](...given);
    const write = async (work, path) => {
      if (path !== "plan" || allowed === "careful") return database.write(work);
      try {
        const result = await database.write(work, path);
        if (result.kind === "applied") plans.committed++;
        return result;
      } catch (error) {
        plans.failed++;
        throw error;
      }
    };
    return Object.create(database, { write: { value: write } });
  };
  return { store: { ...store, [open]: opening }, plans };
}
