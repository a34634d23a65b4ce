import { readFileSync } from "node:fs";
import { join, relative } from "node:path";
import { type Node, SyntaxKind } from "typescript/ast";
import { API, type Project, SymbolFlags } from "typescript/sync";
import { onCleanup, ROOT } from "../support/cleanup.js";

const { exports } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));

/** The declaration file of each entry point. */
export const ENTRIES: string[] = Object.values(exports).flatMap(({ types }) =>
  types?.default ? [join(ROOT, types.default)] : [],
);

/** The compiler's view of these files, as an application's editor has it. */
function openInCompiler(files: readonly string[]): Project {
  const api = new API({ cwd: ROOT });
  onCleanup(() => api.close());
  const { options } = api.parseCommandLine("--strict --module nodenext --jsx react-jsx --skipLibCheck".split(" "));
  return api.createProgram(files, options).getProject();
}

const MEMBERS = [
  SyntaxKind.PropertySignature,
  SyntaxKind.MethodSignature,
  SyntaxKind.PropertyDeclaration,
  SyntaxKind.MethodDeclaration,
  SyntaxKind.GetAccessor,
  SyntaxKind.Constructor,
];

/** Types that select by their second argument, which is a pattern and not a value that a user meets. */
const SELECTORS = ["Extract", "Exclude", "Marked", "ColumnsWhere"];

/** Types whose members only instruct the compiler, so that no user writes or reads one. */
const PLUMBING = [
  "Filterable",
  "MoreMembers",
  "Mutation",
  "NoOtherFields",
  "optionalFields",
  "Query",
  "Returned",
  "revisions",
  "WriteResult",
];

/** A member whose name is a symbol is ifmatch's own. */
const isInternal = (node): boolean => node.name?.kind === SyntaxKind.ComputedPropertyName;

/** The parts of a declaration that describe values. Constraints and the tests of conditional types do not. */
function partsOf(node): Node[] {
  if (isInternal(node) || PLUMBING.includes(node.name?.text)) return [];
  if (node.kind === SyntaxKind.TypeParameter) return [];
  if (node.kind === SyntaxKind.ConditionalType) return [node.trueType, node.falseType];
  if (node.kind === SyntaxKind.TypeReference && SELECTORS.includes(node.typeName.text))
    return [node.typeName, node.typeArguments[0]];
  const parts: Node[] = [];
  node.forEachChild((child) => void (child !== node.name && parts.push(child)));
  return parts;
}

const hasComment = (node): boolean =>
  node.kind === SyntaxKind.VariableDeclaration
    ? hasComment(node.parent.parent)
    : /\/\*\*[\s*]*[^\s*@/]/.test(node.getSourceFile().text.slice(node.pos, node.getStart()));

function nameOf(node): string {
  if (node.kind === SyntaxKind.SourceFile) return `${relative(ROOT, node.fileName)}:`;
  return node.name?.text ? `${nameOf(node.parent)} ${node.name.text}` : nameOf(node.parent);
}

/**
 * What a user reaches from these modules and finds no doc comment on: their exports, and the members of every type that
 * those mention, however indirectly. Other packages' types are left out.
 */
export function undocumented(modules: readonly string[]): string[] {
  const project = openInCompiler(modules);
  const { checker } = project;
  const declarationsOf = (symbol): Node[] =>
    (symbol.flags & SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol).declarations
      .filter(({ path }) => !path.includes("/node_modules/"))
      .map((handle) => handle.resolve(project));

  const exported = modules
    .flatMap((file) => checker.getExportsOfModule(checker.getSymbolOfSourceFile(file)))
    .flatMap(declarationsOf);
  // The loop also visits what it adds.
  const reached = new Set(exported);
  for (const node of reached) {
    const symbol = node.kind === SyntaxKind.Identifier && checker.getSymbolAtLocation(node);
    const next = symbol ? declarationsOf(symbol).filter(({ kind }) => kind !== SyntaxKind.SourceFile) : partsOf(node);
    for (const part of next) reached.add(part);
  }
  const members = [...reached].filter((node) => MEMBERS.includes(node.kind) && !isInternal(node));
  return [...new Set([...exported, ...members].filter((node) => !hasComment(node)).map(nameOf))].sort();
}
