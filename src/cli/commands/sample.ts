import { Option, type Command } from 'commander';
import { parsePath, required, wholeNumber } from '../options/options.js';
import { plural, print } from '../output/output.js';

export function addSampleCommand(program: Command): void {
  const count = new Option('--patients <number>', 'how many').argParser(wholeNumber(1, 9999));
  program
    .commandsGroup('Running a node:')
    .command('sample')
    .description('write FHIR Bundles of synthetic patients, to try an import with')
    .addOption(required('--out <dir>', 'the folder to write them to', parsePath))
    .addOption(count.default(10))
    .action(async ({ out, patients }: { out: string; patients: number }) => {
      const { writeSample } = await import('../../demo/sample.js');
      const identifier = await writeSample(out, patients);
      const first = `${identifier.system}|${identifier.value}`;
      const text = () => [
        `Wrote ${plural(patients, 'synthetic patient')} to ${out}`,
        `The first has the identifier '${first}'.`,
      ];
      print(program, { out, patients, identifier }, { quiet: [first], text });
    });
}
