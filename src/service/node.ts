import { timingSafeEqual } from 'node:crypto';
import { rm } from 'node:fs/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import pLimit, { type LimitFunction } from 'p-limit';
import { ANONYMOUS, OPERATOR, type Account, type Caller } from '../contract/core/caller.js';
import { holderOf } from '../contract/credentials/credentials.js';
import { consortia } from '../contract/governance/tables.js';
import { DEFAULT_CODE_TABLE } from '../fhir/labelling/code-table.js';
import type { FabricConfig } from '../ledger/fabric/config.js';
import type { Keyring } from '../sealing/keyring.js';
import { Cleanup } from './cleanup.js';
import { Batcher } from './commit/batcher.js';
import {
  connectEmbedded,
  connectFabric,
  type LedgerConnection,
  type Base,
} from './commit/ledger-connection.js';
import { Sweep } from './commit/sweep.js';
import { TaskRunner } from './commit/task-runner.js';
import { Guard } from './fhir-endpoint/guard.js';
import { Search } from './fhir-endpoint/search.js';
import { Reviews } from './identity/reviews.js';
import { Import } from './import/import.js';
import { Intake } from './import/single-asset.js';
import { isCertified } from './keys/membership.js';
import { dropForeignReplica, openFolder } from './keys/open-folder.js';
import { KeyRelease } from './keys/release.js';
import type { KeySource } from './keys/unlock.js';
import { createLogger, type Logger } from './log.js';
import { Sender } from './notices/sender.js';
import { Webhooks } from './notices/webhooks.js';
import { Office } from './office/office.js';
import { PointedAt } from './pointers/pointer-check.js';
import { PointerLabels } from './pointers/pointer-labels.js';
import { Pointers } from './pointers/pointers.js';
import { Cohorts } from './release/cohorts.js';
import { ContentReader } from './release/content-reader.js';
import { Releases } from './release/releases.js';
import { nodeLimits, type NodeSettings } from './settings.js';
import { Handles, hashOfSecret } from './sign-in/handles.js';
import { Providers, type Provider } from './sign-in/oidc.js';
import { Passkeys } from './sign-in/passkeys.js';
import { Programs } from './sign-in/programs.js';
import { SignIns } from './sign-in/sign-ins.js';
import { DataFolder, type LedgerKind, type Location } from './storage/folder.js';
import type { Mirror } from './storage/mirror.js';
import { Replica } from './storage/replica.js';
import { upgrade } from './storage/upgrade.js';
import { Records } from './whole-record/records.js';
import { Relabeller } from './whole-record/relabeller.js';

/** How long a failed batch counts against readiness. An idle node has no other way to recover. */
const TROUBLE_LASTS_MS = 10_000;
const STANDSTILL_MS = 20_000;

export interface NodeOptions extends Location, KeySource, Partial<NodeSettings> {
  /** Left out, the ledger is embedded. */
  readonly fabric?: FabricConfig;
  readonly log?: Logger;
  /** In place of the one that follows from the key file, which hardware mode does not have. */
  readonly operatorToken?: string;
  readonly providers?: readonly Provider[];
  /** Throws the mirror away, and makes it anew from the ledger. */
  readonly rebuild?: boolean;
}

interface Parts extends Base, LedgerConnection {
  readonly records: Records;
  readonly pointers: Pointers;
  readonly contentReader: ContentReader;
}

/** A running node: everything but HTTP. */
export class PlacetNode {
  readonly log: Logger;
  readonly keyring: Keyring;
  readonly mirror: Mirror;
  readonly replica: Replica;
  readonly records: Records;
  readonly reviews: Reviews;
  readonly relabeller: Relabeller;
  readonly sweep: Sweep;
  readonly handles: Handles;
  readonly batcher: Batcher;
  readonly intake: Intake;
  readonly releases: Releases;
  readonly search: Search;
  readonly guard?: Guard;
  readonly office: Office;
  readonly cohorts: Cohorts;
  readonly webhooks: Webhooks;
  readonly tasks: TaskRunner;
  readonly keyRelease: KeyRelease;
  readonly signIns: SignIns;
  readonly passkeys = new Passkeys();
  readonly providers: Providers;
  readonly programs: Programs;
  readonly #importTurns: LimitFunction;

  private constructor(
    private readonly parts: Parts,
    readonly settings: NodeSettings,
    { providers = [], fabric }: NodeOptions,
  ) {
    const { keyring, replica, member, log, records, pointers, contentReader, vaultClient } = parts;
    const { limits } = settings;
    this.log = log;
    this.keyring = keyring;
    this.mirror = replica.mirror;
    this.replica = replica;
    this.records = records;
    this.handles = new Handles(keyring);
    this.batcher = new Batcher({
      ...parts,
      queuedCommands: limits.queuedCommands,
      awaitLabels: (outdated) => this.relabeller.awaitTurn(outdated),
    });
    const relabeller = (this.relabeller = new Relabeller({ ...parts, batcher: this.batcher }));
    this.sweep = new Sweep({ ...parts, batcher: this.batcher });
    contentReader.open(new PointerLabels({ ...parts, batcher: this.batcher }));
    this.intake = new Intake(replica, this.batcher, records, pointers, limits.assetBytes);
    this.releases = new Releases(member, this.mirror, this.batcher, contentReader, vaultClient);
    this.search = new Search(this.mirror, this.batcher, this.releases, keyring);
    this.guard =
      settings.guard && new Guard(settings.guard, { ...parts, limits, batcher: this.batcher });
    this.office = new Office(member, replica, this.batcher, limits);
    this.cohorts = new Cohorts(this.mirror, this.batcher, this.releases, keyring);
    this.webhooks = new Webhooks(keyring, settings);
    const { mirror, batcher, cohorts, webhooks } = this;
    this.reviews = new Reviews({
      replica,
      batcher,
      records,
      withImport: this.withImport.bind(this),
    });
    const sender = new Sender({ mirror, batcher, webhooks, settings, log });
    this.tasks = new TaskRunner({ member, mirror, batcher, cohorts, sender, relabeller, log });
    this.signIns = new SignIns(member, this.mirror, this.batcher, limits);
    this.providers = new Providers(providers);
    this.programs = new Programs({ ...settings, member, mirror, keyring });
    this.keyRelease = new KeyRelease(
      keyring,
      this.mirror,
      this.batcher,
      (claimed, given, binding) => {
        const listed = fabric?.members.find(({ institution }) => institution === claimed);
        if (fabric) return !!listed && isCertified(given, listed.tlsRoots, binding);
        const { caller } = this.bearerOf('token' in given ? given.token : '');
        return caller.kind === 'institution' && caller.id === claimed;
      },
    );
    this.#importTurns = pLimit(limits.importsAtOnce);
  }

  /** @param known the keys of a folder that is still being made */
  static async open(options: NodeOptions, known?: Keyring): Promise<PlacetNode> {
    const { limits = nodeLimits.parse({}), log = createLogger('silent'), fabric } = options;
    const { codeTable = DEFAULT_CODE_TABLE, pointerOrigins = [], guard } = options;
    const { webhookOrigins = [], keySetOrigins = [], mail, pointerProof } = options;
    const settings = {
      limits,
      codeTable,
      pointerOrigins,
      pointerProof,
      webhookOrigins,
      keySetOrigins,
      mail,
      guard,
    };
    const folder = new DataFolder(options);
    const opened = known ?? (await openFolder(folder, options, log));
    const keyring = { ...opened, operatorToken: options.operatorToken ?? opened.operatorToken };
    const cleanup = new Cleanup();
    try {
      cleanup.add(await folder.lock());
      await rm(folder.path('spool'), { recursive: true, force: true });
      if (options.rebuild) await rm(folder.path('mirror'), { recursive: true, force: true });
      if (fabric) await dropForeignReplica(folder, keyring);
      const replica = cleanup.add(await Replica.open(folder, keyring));
      await upgrade(folder, replica, log);
      const base = { folder, keyring, replica, log, cleanup };
      const pointers = new Pointers(settings);
      const records = new Records(replica, codeTable);
      const pointedAt = new PointedAt(replica, pointers, settings);
      const contentReader = new ContentReader(replica, records, pointedAt, limits.jsonDepth);
      const connection = await (fabric
        ? connectFabric(base, fabric, contentReader)
        : connectEmbedded(base));
      if (replica.mirror.get(consortia, '')) records.checkCodeTable();
      const parts = { ...base, ...connection, records, pointers, contentReader };
      return new PlacetNode(parts, settings, options);
    } catch (error) {
      await cleanup.close();
      throw error;
    }
  }

  /** Resolves once the mirror can be relied on, and says why if it cannot. */
  async current(): Promise<void> {
    const { ledger } = this.parts;
    // After a failure, the mirror may lack a batch that was committed.
    if (ledger.problem ?? this.batcher.trouble) await ledger.catchUp();
  }

  /** As {@link current}, and also says so if batches have been failing. */
  async ready(): Promise<void> {
    await this.parts.ledger.catchUp();
    const { trouble } = this.batcher;
    if (trouble && Date.now() - trouble.at < TROUBLE_LASTS_MS) throw trouble.error;
  }

  /** Waits for {@link current}, for as long as the mirror keeps moving. */
  async caughtUp(): Promise<void> {
    for (let since = Date.now(), { checkpoint } = this.mirror; ;) {
      try {
        await this.current();
        return;
      } catch (error) {
        if (checkpoint !== this.mirror.checkpoint) since = Date.now();
        else if (Date.now() - since > STANDSTILL_MS) throw error;
        ({ checkpoint } = this.mirror);
        await sleep(50);
      }
    }
  }

  get ledgerKind(): LedgerKind {
    return this.parts.vaultClient ? 'fabric' : 'embedded';
  }

  /** The ledger as this node has it now, and whose people it speaks for. */
  get standpoint() {
    return { state: this.mirror, member: this.parts.member, now: this.mirror.now() };
  }

  /** Anonymous unless the token is one that this node honours. */
  bearerOf(token: string): { caller: Caller; credential?: string; scopes?: readonly string[] } {
    const program = this.programs.byToken(token);
    if (program) return program;
    const hash = hashOfSecret(token);
    const holder = holderOf(this.standpoint, 'token', hash);
    // A program's secret has its scopes, however it is sent.
    const asProgram = holder && this.programs.bySecret(holder.account.id, token);
    if (holder) return asProgram ?? { caller: holder.account, credential: holder.credential };
    const operator = hashOfSecret(this.keyring.operatorToken);
    const isOperator = timingSafeEqual(Buffer.from(hash), Buffer.from(operator));
    return { caller: isOperator ? OPERATOR : ANONYMOUS };
  }

  /** Runs an import when its turn comes: each may hold a whole Bundle in memory. */
  withImport<T>(
    institution: Account,
    source: string,
    run: (job: Import) => Promise<T>,
    base?: string,
  ) {
    const { replica, records, folder, keyring } = this.parts;
    const { batcher, settings } = this;
    const parts = { replica, batcher, records, keyring, limits: settings.limits };
    return this.#importTurns(async () => {
      const job = new Import(
        { ...parts, spoolFolder: folder.path('spool') },
        institution,
        source,
        base,
      );
      return run(job).finally(() => job.discard());
    });
  }

  async close(): Promise<void> {
    await this.relabeller.stop();
    await this.sweep.stop();
    await this.tasks.stop();
    await this.batcher.close();
    await this.parts.cleanup.close();
  }
}
