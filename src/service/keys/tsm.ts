// A report from the confidential VM that this process runs in, through Linux's configfs-tsm.
import { randomUUID } from 'node:crypto';
import { mkdir, readFile, rmdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { certificatesInTable } from '../../attestation/snp.js';
import type { Collateral } from '../../attestation/tdx.js';
import type { HardwareEvidence } from '../../attestation/verify.js';
import { invalid, PlacetError } from '../../errors.js';

const REPORTS = '/sys/kernel/config/tsm/report';

/** Gives evidence whose report data is these 64 bytes. */
export type Attester = (binding: Buffer) => Promise<HardwareEvidence>;

/** What the vendor publishes about the machine, which the kernel may not have. */
export interface Endorsements {
  readonly certificates?: string;
  readonly collateral?: Collateral;
}

export const attesterWith =
  ({ certificates = '', collateral }: Endorsements): Attester =>
  async (binding) => {
    const { provider, report, table } = await requestReport(binding);
    if (provider === 'sev_guest') {
      return { kind: 'snp', report, certificates: certificates + certificatesInTable(table) };
    }
    if (provider !== 'tdx_guest') throw invalid('--attested', `Placet knows no ${provider}`);
    if (!collateral) throw invalid('--collateral', 'is required in a TDX domain');
    return { kind: 'tdx', report, collateral };
  };

async function requestReport(binding: Buffer) {
  const entry = join(REPORTS, `placet-${randomUUID()}`);
  const read = (name: string) => readFile(join(entry, name));
  await mkdir(entry).catch((cause: unknown) => {
    const problem = `--attested: this is no confidential VM, or ${REPORTS} may not be written`;
    throw new PlacetError('invalid-input', problem, { cause });
  });
  try {
    await writeFile(join(entry, 'inblob'), binding);
    const report = (await read('outblob')).toString('base64');
    const provider = (await read('provider')).toString().trim();
    const table = provider === 'sev_guest' ? await read('auxblob') : Buffer.alloc(0);
    // The kernel counts writes, so more than one means that another process had a hand in it.
    if (Number(await read('generation')) !== 1) {
      throw new PlacetError('conflict', 'Another process wrote to the request for a report');
    }
    return { provider, report, table };
  } finally {
    await rmdir(entry);
  }
}
