import type { Command } from 'commander';
import { parsePath, portOption } from '../options/options.js';
import { note, print } from '../output/output.js';
import { serveUntilStopped } from '../serving.js';

export function addDemoCommand(program: Command): void {
  program
    .commandsGroup('Running a node:')
    .command('demo')
    .description('serve the portal and the API of a demo consortium with synthetic patients')
    .option('--data <dir>', "the demo's data folder", parsePath, './placet-demo')
    .addOption(portOption().env('PORT'))
    .action(async ({ data, port }: { data: string; port: number }) => {
      const { prepareDemo } = await import('../../demo/prepare.js');
      const { tour } = await import('../../demo/tour.js');
      const { createLogger } = await import('../../service/log.js');
      const personas = await prepareDemo(data, () => {
        note('Founding the demo consortium and importing its patients...');
      });
      const entries = Object.entries(personas);
      const { system } = personas.patient.identifier;
      const identifierSystems = [{ system, label: 'City Hospital' }];
      const site = { personas: new Map(entries), identifierSystems };
      const options = { data, port, log: createLogger('warn'), ...site };
      await serveUntilStopped(options, (serving) => {
        // By name, since browsers refuse passkeys at an IP address.
        const url = `http://localhost:${new URL(serving.url).port}`;
        const shown = entries.map(([id, { account, ...persona }]) => [id, persona] as const);
        const text = () => tour(url, data, personas);
        print(program, { url, ...Object.fromEntries(shown) }, { quiet: [url], text });
      });
    });
}
