import type { Entry } from "ifmatch/client";

/** Why a row was refused, by field. What concerns the whole row is under `row`. */
export type Messages = Readonly<Record<string, string | undefined>>;

export const messagesOf = ({ errors }: Pick<Entry<unknown, unknown>, "errors">): Messages =>
  Object.fromEntries(errors.map(({ field, message }) => [field ?? "row", message]));
