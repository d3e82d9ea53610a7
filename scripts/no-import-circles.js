// An ESLint rule. The usual ones pass over imports of types, which tie two files together just as well.
import { existsSync, readFileSync } from 'node:fs';
import { dirname, relative, resolve } from 'node:path';
import ts from 'typescript';

const sourceOf = (file, specifier) =>
  ['.ts', '.tsx']
    .map((extension) => resolve(dirname(file), specifier.replace(/\.js$/, extension)))
    .find((path) => specifier.startsWith('.') && existsSync(path));

const known = new Map();

function importsOf(file) {
  if (!known.has(file)) {
    const { importedFiles } = ts.preProcessFile(readFileSync(file, 'utf8'));
    known.set(
      file,
      importedFiles.flatMap(({ fileName }) => sourceOf(file, fileName) ?? []),
    );
  }
  return known.get(file);
}

/** The shortest chain of imports from one file to another. */
function chain(from, to) {
  const chains = new Map([[from, [from]]]);
  for (const [file, sofar] of chains) {
    if (file === to) return sofar;
    for (const next of importsOf(file)) if (!chains.has(next)) chains.set(next, [...sofar, next]);
  }
  return undefined;
}

export default {
  meta: { type: 'problem', schema: [] },
  create({ filename, report, cwd }) {
    function check({ source }) {
      const target = typeof source?.value === 'string' && sourceOf(filename, source.value);
      const circle = target && chain(target, filename);
      const names = circle && circle.map((file) => relative(cwd, file)).join(' > ');
      if (names) report({ node: source, message: `This import makes a circle: ${names}` });
    }
    return {
      'ImportDeclaration, ImportExpression, ExportAllDeclaration, ExportNamedDeclaration': check,
    };
  },
};
