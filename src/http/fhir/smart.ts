// SMART Backend Services: where a program gets its token, and how it finds that out.
import { ERROR_STATUS, invalid, PlacetError } from '../../errors.js';
import { scopesWithin } from '../../fhir/search/scopes.js';
import { ALGORITHMS, notAClient, TOKEN_SECONDS } from '../../service/sign-in/programs.js';
import { basicIn } from '../auth/identity.js';
import { route, type Call } from '../route.js';
import { TOKEN_PATH, tokenUrlOf } from './addresses.js';

const JWT_BEARER = 'urn:ietf:params:oauth:client-assertion-type:jwt-bearer';

export const getSmartConfiguration = route({
  standard: 'fhir',
  method: 'GET',
  path: '/fhir/.well-known/smart-configuration',
  summary: 'How a program gets a token',
  callers: ['anonymous'],
  handle: (call) => ({
    token_endpoint: tokenUrlOf(call),
    grant_types_supported: ['client_credentials'],
    token_endpoint_auth_methods_supported: [
      'private_key_jwt',
      'client_secret_basic',
      'client_secret_post',
    ],
    token_endpoint_auth_signing_alg_values_supported: ALGORITHMS,
    scopes_supported: ['system/*.rs', 'system/*.read'],
    capabilities: [
      ...['client-confidential-asymmetric', 'client-confidential-symmetric'],
      ...['permission-v1', 'permission-v2'],
    ],
  }),
});

/** With the code that RFC 6749, section 5.2, has for it. */
class OAuthRefusal extends PlacetError {
  constructor(
    readonly error: string,
    message: string,
  ) {
    super('invalid-input', message);
  }
}

export const getAccessToken = route({
  standard: 'oauth',
  method: 'POST',
  path: TOKEN_PATH,
  summary: "Exchange a program's assertion or secret for a token",
  callers: ['anonymous'],
  takes: 'form',
  async handle(call) {
    try {
      return await call.attempt(() => grant(call));
    } catch (cause) {
      if (!(cause instanceof PlacetError)) throw cause;
      const status = ERROR_STATUS[cause.code];
      if (status !== 400 && status !== 401) throw cause;
      const usual = status === 401 ? 'invalid_client' : 'invalid_request';
      if (status === 401 && basicIn(call.request)) call.reply.header('www-authenticate', 'Basic');
      return call.reply.code(status).send({
        error: cause instanceof OAuthRefusal ? cause.error : usual,
        error_description: cause.message.replace(/[^ !#-[\]-~]/g, "'"),
      });
    }
  },
});

async function grant(call: Call) {
  const { node, request } = call;
  const form = request.body;
  if (!(form instanceof URLSearchParams)) throw invalid('body', 'must be a form');
  const twice = [...new Set(form.keys())].find((name) => form.getAll(name).length > 1);
  if (twice !== undefined) throw invalid('body', 'has a parameter twice');
  if (!form.has('grant_type')) throw invalid('grant_type', 'is needed');
  if (form.get('grant_type') !== 'client_credentials') {
    throw new OAuthRefusal('unsupported_grant_type', 'Only client_credentials is supported');
  }

  const { caller, scopes: registered, assertion } = await authenticate(call, form);
  if (![null, caller.id].includes(form.get('client_id')))
    throw notAClient('client_id is of another');
  const asked = form.get('scope')?.split(' ').filter(Boolean) ?? [];
  const scopes = scopesWithin(asked.length > 0 ? asked : registered, registered);
  if (scopes.length === 0) {
    throw new OAuthRefusal('invalid_scope', `This client may have: ${registered.join(' ')}`);
  }
  await node.batcher.submit(caller, 'admitProgram', { assertion });
  return {
    access_token: node.programs.tokenFor(caller, scopes),
    token_type: 'bearer',
    expires_in: TOKEN_SECONDS,
    scope: scopes.join(' '),
  };
}

async function authenticate(call: Call, form: URLSearchParams) {
  const { programs } = call.node;
  const jwt = form.get('client_assertion');
  if (jwt !== null) {
    if (form.get('client_assertion_type') !== JWT_BEARER) {
      throw invalid('client_assertion_type', `must be ${JWT_BEARER}`);
    }
    return programs.byAssertion(jwt, tokenUrlOf(call));
  }
  const [id, secret] = basicIn(call.request) ?? [form.get('client_id'), form.get('client_secret')];
  const admitted = programs.bySecret(id ?? '', secret ?? '');
  if (!admitted) throw notAClient('No such client is registered here, or its secret is wrong');
  return { ...admitted, assertion: undefined };
}
