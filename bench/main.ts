import { availableParallelism, cpus, loadavg } from 'node:os';
import { Argument, Command } from 'commander';
import { table } from '../src/cli/table.js';
import { fabric } from './fabric.js';
import { flush } from './flush.js';
import { guard } from './guard.js';
import { importing } from './import.js';
import { backup, rotation } from './keys.js';
import { scale } from './scale.js';
import type { Row, Scenario } from './scenario.js';

const SCENARIOS: readonly Scenario[] = [flush, scale, importing, guard, rotation, backup, fabric];

const program = new Command('npm run bench --')
  .addArgument(new Argument('[scenario...]').choices(SCENARIOS.map(({ name }) => name)))
  .option('--quick', 'small and short, to see that it works')
  .option('--json', 'print one JSON document')
  .parse();
const { quick = false, json = false } = program.opts<{ quick?: boolean; json?: boolean }>();
const chosen = SCENARIOS.filter(({ name }) => !program.args[0] || program.args.includes(name));

const machine = {
  cpu: cpus()[0]?.model,
  cores: availableParallelism(),
  node: process.version,
  loadAtStart: loadavg()[0],
};
const say = (...lines: string[]) => {
  (json ? process.stderr : process.stdout).write(`${lines.join('\n')}\n`);
};
say(`${machine.cores} × ${machine.cpu ?? 'CPU'}, Node ${machine.node}, load ${loadavg()[0] ?? 0}`);

const results: Record<string, Row[]> = {};
for (const scenario of chosen) {
  say('', `${scenario.name}: ${scenario.title}`);
  const whyNot = scenario.whyNot?.();
  if (whyNot !== undefined) {
    say(`Not run. ${whyNot}`);
    if (program.args.includes(scenario.name)) process.exitCode = 1;
    continue;
  }
  const rows = (results[scenario.name] = await scenario.run({ quick }));
  if (!json) say(...linesOf(rows));
}
if (json) console.log(JSON.stringify({ machine, quick, results }, undefined, 2));

function linesOf(rows: readonly Row[]): string[] {
  const headings = new Set(rows.flatMap((row) => Object.keys(row)));
  const columns = [...headings].map((name) => [name, (row: Row) => rounded(row[name])] as const);
  return table(rows, Object.fromEntries(columns));
}

/** Three digits are more than any two runs agree on. */
function rounded(cell: Row[string] | undefined) {
  if (typeof cell !== 'number') return cell;
  return cell.toLocaleString('en', { maximumFractionDigits: cell >= 100 ? 0 : cell >= 10 ? 1 : 2 });
}
