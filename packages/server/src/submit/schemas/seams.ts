// A field's schema is for what a user enters. A stored value is its output already, and must not be converted again or
// lose the keys that the schema does not know. But a client may lie, so its word that a value was stored is not enough.
//
// | A value, or a part of a JSON value                     | Is                                        | In             |
// | ------------------------------------------------------ | ----------------------------------------- | -------------- |
// | is what the row holds                                  | kept                                      | keep-stored.ts |
// | is a stored key that the schema would drop             | kept, unless it is edited: then refused   | keep-stored.ts |
// | was seen stored, and the schema gives it for an input  | stored, by way of that input              | put-back.ts    |
// | was seen stored, and the schema only tidies it         | tidied                                    | put-back.ts    |
// | was seen stored, and is any other                      | refused                                   | put-back.ts    |
// | is stored, and would be converted but cannot be kept   | refused                                   | keep-stored.ts |
// | has a stored part, and `.catch()` would replace it     | refused                                   | fallbacks.ts   |
// | is a set's item that has become equal to another       | dropped                                   | apply.ts       |
// | is any other                                           | entered, so the schema's output is stored |                |
//
// 2-admit calls `applySchema`. The stored row is known only later, so `validate` and the transaction call `valuesOver`.

export { applySchema, fieldsToCompare, keepStoredValues, valuesOver } from "./apply.js";
