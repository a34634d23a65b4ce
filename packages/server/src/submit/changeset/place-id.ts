import {
  affinitySpelling,
  type ComparedAs,
  charSpelling,
  cidrSpelling,
  dateSpelling,
  inetSpelling,
  macaddr8Spelling,
  macaddrSpelling,
  own,
  pick,
  type Row,
  type RowId,
  type Spelling,
  timeSpelling,
  timestampSpelling,
  timestamptzSpelling,
  uuidSpelling,
} from "#protocol";
import { linkedId, type SetModel } from "../../define/model.js";
import { isNewKey } from "../../store/plan/plan.js";

/** The types of key whose texts have several spellings, beside those that ignore case, which `linkedId` knows. */
const SPELLINGS: Partial<Record<ComparedAs, Spelling>> = {
  affinity: affinitySpelling,
  char: charSpelling,
  cidr: cidrSpelling,
  date: dateSpelling,
  inet: inetSpelling,
  macaddr: macaddrSpelling,
  macaddr8: macaddr8Spelling,
  time: timeSpelling,
  timestamp: timestampSpelling,
  timestamptz: timestamptzSpelling,
  uuid: uuidSpelling,
};

/**
 * The id of the row of `set` whose key is in these fields of `row`. It is the same however a request has spelled that key,
 * as with a uuid in capitals. The key may be one that a plan has yet to generate.
 */
export function placeId(set: SetModel, row: Row, fields: readonly string[] = set.key): RowId {
  const named = pick(fields, row);
  for (const [at, name] of fields.entries()) {
    const [value, field] = [named[name], own(set.description.fields, set.key[at])];
    if (isNewKey(value)) named[name] = [value.origin.name, value.row];
    else if (field && typeof value === "string")
      named[name] = own(SPELLINGS, field.comparedAs)?.read(value, field)?.rank ?? value;
  }
  return linkedId(set, set.key, named, fields);
}
