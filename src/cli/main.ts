import { Command } from 'commander';
import { VERSION } from '../version.js';
import { addAccessCommands } from './commands/access.js';
import { addAccountCommands } from './commands/account.js';
import { addAssetCommands } from './commands/asset.js';
import { addAttestCommands } from './commands/attest.js';
import { addBackupCommands } from './commands/backup.js';
import { addConsentCommands } from './commands/consent.js';
import { addCorrectionCommands } from './commands/corrections.js';
import { addDelegationCommands } from './commands/delegations.js';
import { addDemoCommand } from './commands/demo.js';
import { addEmergencyCommands } from './commands/emergencies.js';
import { addEvidenceCommands } from './commands/evidence.js';
import { addExportCommands } from './commands/export.js';
import { addFabricCommands } from './commands/fabric.js';
import { addFormCommands } from './commands/forms.js';
import { addGovernanceCommands } from './commands/governance.js';
import { addIdentityCommands } from './commands/identities.js';
import { addImportCommands } from './commands/import.js';
import { addKeyCommands } from './commands/keys.js';
import { addNetworkCommands } from './commands/network.js';
import { addNodeCommands } from './commands/node.js';
import { addNoticeCommands } from './commands/notices.js';
import { addNumberingCommands } from './commands/numbering.js';
import { addObligationCommands } from './commands/obligation.js';
import { addOversightCommands } from './commands/oversight.js';
import { addPeopleCommands } from './commands/people.js';
import { addProgramCommands } from './commands/programs.js';
import { addRequestCommands } from './commands/requests.js';
import { addReviewCommands } from './commands/reviews.js';
import { addSampleCommand } from './commands/sample.js';
import { addSigningCommands } from './commands/signing.js';
import { addStudyCommands } from './commands/studies.js';
import { addTokenCommand } from './commands/token.js';
import { addTrustCommands } from './commands/trust.js';
import { withConfig } from './options/config.js';
import { addGlobalOptions } from './options/options.js';
import { guardProcess, reportFailure, takeOverFailures } from './output/failure.js';

/** In the order of the help page. Each imports server code only inside an action that needs it. */
const GROUPS = [
  addDemoCommand,
  addSampleCommand,
  addNodeCommands,
  addTokenCommand,
  addBackupCommands,
  addKeyCommands,
  addAttestCommands,
  addNetworkCommands,
  addFabricCommands,
  addAccountCommands,
  addEvidenceCommands,
  addExportCommands,
  addPeopleCommands,
  addProgramCommands,
  addFormCommands,
  addOversightCommands,
  addImportCommands,
  addReviewCommands,
  addIdentityCommands,
  addConsentCommands,
  addSigningCommands,
  addAssetCommands,
  addCorrectionCommands,
  addRequestCommands,
  addDelegationCommands,
  addNoticeCommands,
  addAccessCommands,
  addObligationCommands,
  addGovernanceCommands,
  addNumberingCommands,
  addStudyCommands,
  addEmergencyCommands,
  addTrustCommands,
];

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

export function main(args: readonly string[]): Promise<void> {
  guardProcess();
  return runCommand(args);
}

export async function runCommand(args: readonly string[]): Promise<void> {
  try {
    const program = createProgram();
    const given = args.length > 0 ? await withConfig(program, args) : ['--help'];
    await program.parseAsync(given, { from: 'user' });
  } catch (error) {
    reportFailure(error);
  }
}
