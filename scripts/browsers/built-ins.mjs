// Finds uses of built-ins that the oldest supported browsers lack.
// It asks the type checker what each name means, since `list.toSorted` or `menu.showPopover` cannot be told by its text.
/** @import { Identifier, Node } from "typescript/ast" */
/** @import { Checker, Symbol, Type } from "typescript/sync" */
import { relative } from "node:path";
import { isIdentifier, isPropertyAccessExpression } from "typescript/ast/is";
import { API } from "typescript/sync";
import { root } from "../shell.mjs";
import { browsersWithout } from "./support.mjs";

const STANDARD_LIBRARY = /\/lib\.[\w.]+\.d\.ts$|\/@types\/node\//;

/**
 * @param {Node} node
 * @param {Identifier[]} [found]
 */
function identifiersIn(node, found = []) {
  if (isIdentifier(node)) found.push(node);
  node.forEachChild((child) => void identifiersIn(child, found));
  return found;
}

/**
 * The names of a type and of those that it extends: MDN lists a mixin's members under the types that have them.
 * @param {Type | undefined} type
 * @returns {string[]}
 */
function lineage(type) {
  if (!type) return [];
  if (type.isUnionType() || type.isIntersectionType())
    return type.getTypes().flatMap(lineage);
  return [
    type.getSymbol()?.name ?? "",
    ...(type.getBaseTypes() ?? []).flatMap(lineage),
  ];
}

/** @param {string} name TypeScript's name for a type, to be given as MDN's */
function inMdn(name) {
  return name
    .replace(/^Readonly|Constructor$/g, "")
    .replace(/^IteratorObject$/, "Iterator")
    .replace(/^(Big)?(Int|Uint|Float)\d+(Clamped)?Array$/, "TypedArray");
}

/**
 * What a name is a member of; nothing for a global.
 * @param {Identifier} node
 * @param {Symbol} symbol
 * @param {Checker} checker
 */
function ownersOf(node, symbol, checker) {
  const declaring = symbol.getParent()?.name;
  if (!isPropertyAccessExpression(node.parent) || node.parent.name !== node)
    return declaring ? [inMdn(declaring)] : [];
  const object = node.parent.expression;
  if (
    isIdentifier(object) &&
    ["window", "self", "globalThis"].includes(object.text)
  )
    return [];
  // A static member, as in `URL.canParse`, is declared in a type without a name.
  const spelled = isIdentifier(object) ? [object.text] : [];
  const names = [
    declaring ?? "",
    ...spelled,
    ...lineage(checker.getTypeAtLocation(object)),
  ];
  return [...names, ...names.map(inMdn)];
}

/**
 * One message for each use that is too new.
 * @param {string} project the path of a tsconfig.json
 * @param {(path: string) => boolean} runsInBrowser
 */
export function builtInsTooNew(project, runsInBrowser) {
  const typescript = new API({ cwd: root });
  try {
    const [{ program, checker }] = typescript
      .createSnapshot({ openProjects: [project] })
      .getProjects();
    const paths = program
      .getSourceFileNames()
      .filter((path) => runsInBrowser(relative(root, path)));
    if (paths.length === 0)
      throw new Error(`${project} holds no file that runs in a browser.`);
    return paths.flatMap((path) => {
      const file = program.getSourceFile(path);
      if (!file) throw new Error(`${path} could not be read.`);
      const names = identifiersIn(file);
      return checker.getSymbolAtLocation(names).flatMap((symbol, index) => {
        if (
          !symbol?.declarations.some((declaration) =>
            STANDARD_LIBRARY.test(declaration.path),
          )
        )
          return [];
        const name = names[index];
        const lacking = browsersWithout(
          name.text,
          ownersOf(name, symbol, checker),
        );
        const { line } = file.getLineAndCharacterOfPosition(name.end);
        const place = `${relative(root, path)}:${line + 1}`;
        return lacking.length > 0
          ? [`${place}: ${name.text} is missing in ${lacking.join(", ")}`]
          : [];
      });
    });
  } finally {
    typescript.close();
  }
}
