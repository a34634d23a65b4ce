import type { Column } from "drizzle-orm";
import { describeColumn, type TableFacts } from "#server";
import { bare, wordsOf } from "./words.js";

// What `init` keeps from clients. It goes by names, and errs towards hiding: a hidden column is named, and easily shown.

/** Last words that only say how a value is kept, as in `tokenHash` and `apiKeyEncrypted`. */
const FORMS = /^(hash|hashed|digest|encrypted|enc|cipher|ciphertext|plain|plaintext|raw|value|json|pem|data|sha)$/;

const SECRET =
  /(pass(word|wd|phrase|code)|secret|token|salt|credential|jwt|totp|cookie|mnemonic|seedphrase|sessionstate|connection(string|url|uri)|(database|db|webhook)(url|uri)|authorization|authheader)s?$/;
const SECRET_KEY =
  /(api|private|priv|access|secret|signing|encryption|decryption|master|license|licence|session|auth|hashed|stream|webhook|client|service|account|recovery|ssh|app|reset)keys?$/;
const SECRET_CODE =
  /(backup|recovery|verification|verify|confirmation|reset|invite|invitation|activation|auth|authorization|access|login|otp|mfa|twofactor|device|security)codes?$|codeverifier$/;
/** Too short to be looked for inside another word. */
const SECRET_WORD = /^(pass|pwd|pw|pin|otp|dsn|ssn|cvv|cvc|nonce)$/;

/** In a table of credentials, even a plain name such as `key` or `value` is one. */
const TABLE_OF_SECRETS =
  /(key|token|secret|credential|password|licen[cs]e|otp|invite|invitation|verification|reset|session)s?$/;
const PLAIN_NAME = /^(key|code|hash|hashed|digest|value|encrypted(value|data)?)?$/;

export function looksSecret(field: string, column: Column, table: TableFacts): boolean {
  if (
    !["string", "bytes", "json", "array", "custom"].includes(describeColumn(column).kind) ||
    column.enumValues?.length
  )
    return false;
  return [field, column.name].some((name) => {
    const words = wordsOf(name);
    while (FORMS.test(words.at(-1) ?? "")) words.pop();
    const subject = words.join("");
    if (
      [SECRET, SECRET_KEY, SECRET_CODE].some((pattern) => pattern.test(subject)) ||
      SECRET_WORD.test(words.at(-1) ?? "")
    )
      return true;
    return /[a-z]/i.test(name) && TABLE_OF_SECRETS.test(bare(table.name)) && PLAIN_NAME.test(subject);
  });
}

/** By a table's name, and the fields that it must have too, since an application has accounts and sessions of its own. */
const SIGN_IN_TABLES: readonly (readonly [table: RegExp, ...fields: RegExp[]])[] = [
  [/accounts?$/, /^provider(id)?$/, /^(provider(account|user)id|accountid|accesstoken)$/],
  [/sessions?$/, /^userid$/, /^(expires(at)?|activeexpires|(session)?token)$/],
  [/verifications?(tokens?|codes?|requests?)?$/, /^(identifier|email|userid)$/, /^expires(at)?$/],
  [/(authenticator|passkey)s?$/, /^credential(id|publickey)$/],
  [/twofactors?$/, /^secret$/],
  [/jwks$/, /^privatekey$/],
  [/keys?$/, /^hashedpassword$/],
  [/oauth\w*(token|application|client|consent)s?$/, /^clientid$/],
  // Whoever can change a user's email address can take that user's account.
  [/users?$/, /^email$/, /^emailverified$/],
];

/** Whether Auth.js, Better Auth, Lucia or their like keeps this table. */
export function isSignInTable(exported: string, { name }: TableFacts, fields: readonly string[]): boolean {
  return SIGN_IN_TABLES.some(
    ([table, ...needed]) =>
      [exported.replace(/_?table$/i, ""), name].some((each) => table.test(bare(each))) &&
      needed.every((pattern) => fields.some((field) => pattern.test(bare(field)))),
  );
}
