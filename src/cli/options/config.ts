// A configuration file has the options of `serve` by their names, so there is one set of rules for
// both.
import type { Command } from 'commander';
import { invalid } from '../../errors.js';

const FLAG = '--config';

/** The arguments, with the options from the file in place of `--config FILE`. */
export async function withConfig(
  program: Command,
  args: readonly string[],
): Promise<readonly string[]> {
  const at = args.findIndex((arg) => arg === FLAG || arg.startsWith(`${FLAG}=`));
  const serve = program.commands.find((command) => command.name() === 'serve');
  if (at === -1 || !serve || !args.slice(0, at).includes('serve')) return args;
  const isJoined = args[at] !== FLAG;
  const file = isJoined ? args[at]?.slice(FLAG.length + 1) : args[at + 1];
  if (!file) throw invalid(FLAG, 'needs a file');

  const { z } = await import('zod');
  const { readJsonFile } = await import('../../input/file.js');
  const value = z.union([z.string(), z.number(), z.boolean(), z.array(z.string())]);
  const given = Object.entries(await readJsonFile(file, z.record(z.string(), value)));
  const options = given.flatMap(([name, values]) => {
    const flag = `--${name}`;
    const option = serve.options.find(({ long }) => long === flag && long !== FLAG);
    if (!option) throw invalid(file, `"${name}" is not an option of \`placet serve\``);
    if (option.isBoolean() !== (typeof values === 'boolean')) {
      throw invalid(file, `"${name}" must ${option.isBoolean() ? '' : 'not '}be true or false`);
    }
    if (args.some((arg) => arg === flag || arg.startsWith(`${flag}=`))) {
      throw invalid(flag, `${file} gives it too`);
    }
    if (typeof values === 'boolean') return values ? [flag] : [];
    return [values].flat().map((one) => `${flag}=${one}`);
  });
  return args.toSpliced(at, isJoined ? 1 : 2, ...options);
}
