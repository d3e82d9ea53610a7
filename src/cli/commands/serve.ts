import { isIP } from 'node:net';
import { InvalidArgumentError, Option, type Command } from 'commander';
import { invalid } from '../../errors.js';
import type { SiteOptions } from '../../http/site.js';
import type { LOG_LEVELS } from '../../service/log.js';
import type { NodeSettings } from '../../service/settings.js';
import type { Location } from '../../service/storage/folder.js';
import { codeTableOption, fabricOption, onFolder, readFabric } from '../options/folder.js';
import { addKeySourceOptions, readKeySource } from '../options/key-source.js';
import { readOAuth } from '../options/oauth.js';
import {
  limitOption,
  parseBaseUrl,
  parsePair,
  parsePath,
  plainUrl,
  portOption,
  readLimits,
  repeatable,
  single,
  type Pair,
} from '../options/options.js';
import { readTls } from '../options/tls.js';
import { readEffectiveTable, valueSetOption } from '../options/value-sets.js';
import { note, print } from '../output/output.js';
import { serveUntilStopped } from '../serving.js';

type LogLevel = (typeof LOG_LEVELS)[number];
const LEVELS: readonly LogLevel[] = ['silent', 'error', 'warn', 'info', 'debug'];

interface ServeOptions extends Location {
  readonly operatorToken?: string;
  readonly fabric?: string;
  readonly codeTable?: string;
  readonly valueSet?: Pair[];
  readonly pointerProof?: boolean;
  readonly port: number;
  readonly host?: string;
  readonly publicUrl?: string;
  readonly tlsCert?: string;
  readonly tlsKey?: string;
  readonly trustProxy?: string[];
  readonly corsOrigin?: string[];
  readonly identifierSystem?: SiteOptions['identifierSystems'];
  readonly oidc?: string;
  readonly pointerOrigin?: NodeSettings['pointerOrigins'];
  readonly webhookOrigin?: NodeSettings['webhookOrigins'];
  readonly keySetOrigin?: NodeSettings['keySetOrigins'];
  readonly metricsToken?: string;
  readonly smtp?: string;
  readonly smtpOauth?: string;
  readonly mailFrom?: string;
  readonly guard?: NodeSettings['guard'];
  readonly guardAuthorization?: string;
  readonly guardOauth?: string;
  readonly limit?: Pair[];
  readonly logLevel: LogLevel;
}

export function addServeCommand(program: Command): void {
  addKeySourceOptions(
    onFolder(program, 'serve', 'serve the API and the portal, and print their URL'),
  )
    .addOption(
      single('--operator-token <token>', 'for a node without a key file', parseToken).env(
        'PLACET_OPERATOR_TOKEN',
      ),
    )
    .addOption(single('--config <file>', 'these options, as JSON', refuseSecond))
    .addOption(fabricOption())
    .addOption(portOption())
    .addOption(single('--host <address>', 'where to listen (default: 127.0.0.1)', parsePath))
    .addOption(single('--public-url <url>', 'what URLs in answers begin with', parseBaseUrl))
    .addOption(single('--tls-cert <file>', 'a certificate chain in PEM, to serve TLS', parsePath))
    .addOption(single('--tls-key <file>', "that certificate's key", parsePath))
    .addOption(repeatable('--trust-proxy <address>', 'believe its X-Forwarded headers', parseProxy))
    .addOption(repeatable('--cors-origin <url>', 'of pages that may call /fhir', parseBareOrigin))
    .addOption(single('--oidc <file>', "institutions' own OpenID Connect providers", parsePath))
    .addOption(
      repeatable('--identifier-system <label=uri>', 'for the portal to offer', parseSystem),
    )
    .addOption(codeTableOption())
    .addOption(valueSetOption())
    .addOption(
      repeatable('--pointer-origin <institution=url>', 'a server for its pointers', parseOrigin),
    )
    .option('--pointer-proof', "release through a pointer only what shows that it is the patient's")
    .addOption(
      repeatable('--webhook-origin <institution=url>', 'a server for its webhooks', parseOrigin),
    )
    .addOption(
      repeatable(
        '--key-set-origin <institution=url>',
        "a server for its programs' keys",
        parseOrigin,
      ),
    )
    .addOption(
      single('--smtp <url>', 'the mail server, as smtp://user:password@host:587').env(
        'PLACET_SMTP',
      ),
    )
    .addOption(single('--smtp-oauth <file>', 'how to get tokens for that server', parsePath))
    .addOption(single('--mail-from <address>', 'the sender of mail to patients'))
    .addOption(single('--guard <institution=url>', 'the FHIR server behind /fhir', parseGuard))
    .addOption(
      single('--guard-authorization <header>', 'what to show that server').env(
        'PLACET_GUARD_AUTHORIZATION',
      ),
    )
    .addOption(
      single('--guard-oauth <file>', 'how to get tokens for that server', parsePath).conflicts(
        'guardAuthorization',
      ),
    )
    .addOption(
      single('--metrics-token <token>', 'for /metrics, from other hosts', parseToken).env(
        'PLACET_METRICS_TOKEN',
      ),
    )
    .addOption(limitOption())
    .addOption(new Option('--log-level <level>', 'on stderr').choices(LEVELS).default('warn'))
    .action(serve);
}

async function serve(options: ServeOptions, command: Command): Promise<void> {
  const { data, keyFile, port, host, publicUrl, pointerOrigin: pointerOrigins } = options;
  const { createLogger } = await import('../../service/log.js');
  const { nodeLimits } = await import('../../service/settings.js');
  const { consortia } = await import('../../contract/governance/tables.js');
  const fabric = await readFabric(options.fabric);
  const settings = {
    ...(await readKeySource(command, fabric)),
    operatorToken: options.operatorToken,
    limits: await readLimits(nodeLimits, options.limit),
    codeTable: await readEffectiveTable(options.codeTable, options.valueSet),
    fabric,
    log: createLogger(options.logLevel),
    pointerOrigins,
    pointerProof: options.pointerProof,
    webhookOrigins: options.webhookOrigin,
    keySetOrigins: options.keySetOrigin,
    mail: await readMail(options),
    guard: await readGuard(options),
    tls: await readTls(options.tlsCert, options.tlsKey),
    trustProxy: options.trustProxy,
    corsOrigins: options.corsOrigin,
    metricsToken: options.metricsToken,
    identifierSystems: options.identifierSystem,
    providers: await readProviders(options.oidc),
  };
  await serveUntilStopped({ data, keyFile, port, host, publicUrl, ...settings }, (serving) => {
    // A Fabric node may not have the consortium's first block yet.
    const members = serving.node.mirror.get(consortia, '')?.members;
    const naming = {
      '--pointer-origin': pointerOrigins,
      '--webhook-origin': options.webhookOrigin,
      '--key-set-origin': options.keySetOrigin,
      '--oidc': settings.providers,
      '--guard': options.guard && [options.guard],
    };
    for (const [flag, list] of Object.entries(naming)) {
      const stranger = list?.find((one) => members?.includes(one.institution) === false);
      // Not a refusal, since it may be admitted while the node runs.
      if (stranger) note(`Warning: ${flag}: "${stranger.institution}" is not a member.`);
    }
    const { url } = serving;
    print(
      command,
      { url, mode: settings.attest ? 'hardware' : 'software' },
      { quiet: [url], text: () => [url] },
    );
  });
}

/** Not while the option is parsed: that refusal would quote the URL, with its password. */
async function readMail({
  smtp: server,
  smtpOauth,
  mailFrom: from,
  publicUrl: link,
}: ServeOptions) {
  if ((server ?? from ?? smtpOauth) === undefined) return undefined;
  if (server === undefined || !/^smtps?:\/\/[^/?#]+\/?$/.test(server) || !URL.canParse(server)) {
    throw invalid('--smtp', 'must be like smtp://user:password@host:587, or smtps://host');
  }
  if (!from?.includes('@')) throw invalid('--mail-from', 'must be an e-mail address');
  return { server, from, link, tokens: await readOAuth('--smtp-oauth', smtpOauth) };
}

async function readGuard({ guard, guardAuthorization: authorization, guardOauth }: ServeOptions) {
  if (!guard && guardOauth !== undefined) throw invalid('--guard-oauth', 'needs --guard');
  return guard && { ...guard, authorization, tokens: await readOAuth('--guard-oauth', guardOauth) };
}

async function readProviders(file: string | undefined) {
  if (file === undefined) return undefined;
  const { providersFile } = await import('../../service/sign-in/oidc.js');
  const { readJsonFile } = await import('../../input/file.js');
  return readJsonFile(file, providersFile);
}

/** The first has made way for its options before they are parsed. */
function refuseSecond(): never {
  throw new InvalidArgumentError('It may be given only once.');
}

function parseSystem(text: string) {
  const [label, system] = parsePair(text, '=', 'LABEL=URI');
  return { label, system };
}

function parseGuard(text: string) {
  const [institution, url] = parsePair(text, '=', 'INSTITUTION=URL');
  return { institution, url: parseBaseUrl(url) };
}

function parseToken(text: string): string {
  if (/^[!-~]{32,}$/.test(text)) return text;
  throw new InvalidArgumentError('It must be 32 characters or more, without spaces.');
}

function parseProxy(text: string): string {
  if (isIP(text)) return text;
  throw new InvalidArgumentError('It must be an IP address.');
}

function parseOrigin(text: string) {
  const [institution, address] = parsePair(text, '=', 'INSTITUTION=URL');
  return { institution, origin: parseBareOrigin(address) };
}

function parseBareOrigin(text: string): string {
  const url = plainUrl(text);
  // A path would look like a restriction, and be none.
  if (url?.pathname === '/') return url.origin;
  throw new InvalidArgumentError(
    'The URL must be a bare origin, such as https://ehr.example:8443.',
  );
}
