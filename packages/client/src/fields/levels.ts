import { type Access, type AccessLevel, own } from "#protocol";
import type { SetModel } from "../model/sets.js";

export const restrictedFields = ({ roles, description }: SetModel): string[] =>
  roles.optional.filter((field) => description.fields[field]?.restricted);

export const levelOf = (access: Access, set: SetModel, field: string): AccessLevel =>
  own(own(access, set.name), field) ?? "none";

/** None until the server has said anything: a row that has such a field then came from a page that it rendered. */
export const hiddenFields = (access: Access | undefined, set: SetModel): string[] =>
  access ? restrictedFields(set).filter((field) => levelOf(access, set, field) === "none") : [];
