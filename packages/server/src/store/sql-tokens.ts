import type { Dialect } from "../drizzle/tables.js";

// Splits SQL into comments, strings, names and single signs. It knows no grammar.

const LINE_COMMENT = /--[^\n]*/;
const BLOCK_COMMENT = /\/\*[\s\S]*?\*\//;
const STRING = /'(?:[^']|'')*'/;
const ESCAPE_STRING = /[eE]'(?:[^'\\]|\\[\s\S]|'')*'/;
const DOLLAR_STRING = /\$(?<tag>\w*)\$[\s\S]*?\$\k<tag>\$/;
const QUOTED_NAME = /"(?:[^"]|"")*"/;
const BACKTICK_NAME = /`(?:[^`]|``)*`/;
const BRACKET_NAME = /\[[^\]]*\]/;
const WORD = /[\w$\u0080-\uffff]+/;
const SIGN = /\S/;

function tokenWith(...ownForms: readonly RegExp[]): RegExp {
  const forms = [LINE_COMMENT, BLOCK_COMMENT, STRING, QUOTED_NAME, ...ownForms, WORD, SIGN];
  return new RegExp(forms.map(({ source }) => source).join("|"), "g");
}

export const TOKEN: Readonly<Record<Dialect, RegExp>> = {
  sqlite: tokenWith(BACKTICK_NAME, BRACKET_NAME),
  postgres: tokenWith(ESCAPE_STRING, DOLLAR_STRING),
};

export const isComment = (token: string): boolean => token.startsWith("--") || token.startsWith("/*");

/** Without the comments. */
export function tokensOf(sql: string, dialect: Dialect): string[] {
  return (sql.match(TOKEN[dialect]) ?? []).filter((token) => !isComment(token));
}

/** What stands between a token's quotes, or else the token itself. */
export function unquoted(token: string): string {
  if (token.length < 2 || !"\"'`[".includes(token.charAt(0))) return token;
  const quote = token.slice(-1);
  return token.slice(1, -1).replaceAll(quote + quote, quote);
}
