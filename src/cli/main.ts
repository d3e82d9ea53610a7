import { Command } from 'commander';
import { VERSION } from '../version.js';
import { addNodeCommands } from './commands/node.js';
import { reportFailure, takeOverFailures } from './failure.js';
import { addGlobalOptions } from './options.js';

/** In the order of the help page. Each imports server code only inside an action that needs it. */
const GROUPS = [addNodeCommands];

export function createProgram(): Command {
  const program = new Command('placet')
    .description('Patient consent for medical data sharing')
    .version(VERSION)
    .configureHelp({ showGlobalOptions: true });
  // First, since a command inherits the settings that its parent has when it is made.
  takeOverFailures(program);
  addGlobalOptions(program);
  for (const addGroup of GROUPS) addGroup(program);
  return program;
}

export async function main(args: readonly string[]): Promise<void> {
  try {
    await createProgram().parseAsync(args.length > 0 ? args : ['--help'], { from: 'user' });
  } catch (error) {
    reportFailure(error);
  }
}
