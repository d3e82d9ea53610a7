import { execFile } from 'node:child_process';
import { accessSync, constants } from 'node:fs';
import { delimiter, resolve } from 'node:path';
import { promisify } from 'node:util';
import { PlacetError } from '../errors.js';

const TOOLS = ['peer', 'orderer', 'cryptogen', 'configtxgen', 'osnadmin'] as const;
export type Tool = (typeof TOOLS)[number];

const HOW_TO_INSTALL =
  'Download hyperledger-fabric-<system>-<version>.tar.gz for v2.5.16 or v3.1.5 from ' +
  'https://github.com/hyperledger/fabric/releases, unpack it, and set FABRIC_BIN to its bin folder';

/** Fabric's programs, from FABRIC_BIN or else from PATH. */
export class Binaries {
  private constructor(readonly folder: string) {}

  static find(): Binaries {
    const { FABRIC_BIN, PATH = '' } = process.env;
    const folders = FABRIC_BIN ? [FABRIC_BIN] : PATH.split(delimiter).filter(Boolean);
    const folder = folders.find((one) => TOOLS.every((tool) => isProgram(resolve(one, tool))));
    if (folder !== undefined) return new Binaries(resolve(folder));
    const where = FABRIC_BIN ? `in FABRIC_BIN (${FABRIC_BIN})` : 'on PATH';
    const problem = `Fabric's programs (${TOOLS.join(', ')}) are not ${where}. ${HOW_TO_INSTALL}`;
    throw new PlacetError('not-found', problem);
  }

  path(tool: Tool): string {
    return resolve(this.folder, tool);
  }

  /** Such as `2.5.16`. */
  async version(): Promise<string> {
    const [, version] = /Version: v?(\S+)/.exec(await this.run('orderer', ['version'])) ?? [];
    return version ?? 'unknown';
  }

  async run(tool: Tool, args: readonly string[], env: Record<string, string> = {}) {
    try {
      const options = { env: environmentWith(env), timeout: 120_000 };
      return (await promisify(execFile)(this.path(tool), args, options)).stdout;
    } catch (cause) {
      const said = (cause as { stderr?: string }).stderr?.split('\n') ?? [];
      const last = said.findLast((line) => /error|panic|fata/i.test(line)) ?? said[0] ?? '';
      const command = [tool, ...args.filter((arg) => /^[a-z]+$/.test(arg)).slice(0, 3)].join(' ');
      throw new PlacetError('unavailable', `${command} failed: ${last}`, { cause });
    }
  }
}

/** Fabric lets variables override its files, so none that are meant for another network pass. */
export function environmentWith(own: Record<string, string>): NodeJS.ProcessEnv {
  const foreign = /^(CORE|ORDERER|FABRIC|CONFIGTX)_|_proxy$/i;
  const inherited = Object.entries(process.env).filter(([name]) => !foreign.test(name));
  return { ...Object.fromEntries(inherited), ...own };
}

function isProgram(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}
