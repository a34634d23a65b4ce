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

/** What identifies a person to a bank or to the state. */
const PERSONAL_NUMBER =
  /(iban|(bank)?account(number|no)|bankaccount|routingnumber|sortcode|cardnumber|tax(id|number)|nationalid|(passport|socialsecurity|insurance)number)s?$/;
/** Collections of settings, in which credentials are often kept. */
const SETTINGS_WORD = /^(env|envs|envvars|headers|config|configs|configuration)$/;
const VARIABLES = /env(ironment)?(vars|variables)$/;

/** In a table of credentials, even a plain name such as `key` or `value` is one. */
const TABLE_OF_SECRETS =
  /(key|token|secret|credential|password|licen[cs]e|otp|invite|invitation|verification|reset|session)s?$/;
const PLAIN_NAME = /^(key|code|hash|hashed|digest|value|encrypted(value|data)?)?$/;

/** A row that connects to another system has that system's credentials among its settings. */
const TABLE_OF_CONNECTIONS = /(integration|connection|connector|provider|webhook|datasource|destination)s?$/;
const PLAIN_SETTINGS = /^(settings|options|auth|params|parameters)$/;

export function looksSecret(field: string, column: Column, table: TableFacts): boolean {
  const { kind } = describeColumn(column);
  const isNumber = kind === "number" || kind === "bigint";
  if (!isNumber && !["string", "bytes", "json", "array", "custom"].includes(kind)) return false;
  if (column.enumValues?.length) return false;
  const tableName = bare(table.name);
  const holdsSecrets = TABLE_OF_SECRETS.test(tableName) || SECRET_CODE.test(tableName) || VARIABLES.test(tableName);
  return [field, column.name].some((name) => {
    const words = wordsOf(name);
    while (FORMS.test(words.at(-1) ?? "")) words.pop();
    const [subject, last] = [words.join(""), words.at(-1) ?? ""];
    if (SECRET_CODE.test(subject) || PERSONAL_NUMBER.test(subject) || SECRET_WORD.test(last)) return true;
    // Any other number, such as `totalTokens`, counts something.
    if (isNumber) return holdsSecrets && subject === "code";
    if ([SECRET, SECRET_KEY, VARIABLES].some((pattern) => pattern.test(subject))) return true;
    if (SETTINGS_WORD.test(last)) return true;
    if (TABLE_OF_CONNECTIONS.test(tableName) && PLAIN_SETTINGS.test(subject)) return true;
    return /[a-z]/i.test(name) && holdsSecrets && PLAIN_NAME.test(subject);
  });
}

/** Whether it is in a schema where Supabase, Neon or Auth.js keeps accounts or secrets, whatever columns are declared. */
export const isProvidersTable = ({ schema = "" }: TableFacts): boolean =>
  /^(auth|neon_auth|next_auth|vault|pgsodium)$/.test(schema);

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
