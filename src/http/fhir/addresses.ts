import type { Call } from '../route.js';

export const TOKEN_PATH = '/oauth/token';

export const baseOf = ({ baseUrl }: Call) => `${baseUrl}/fhir`;
export const tokenUrlOf = ({ baseUrl }: Call) => baseUrl + TOKEN_PATH;
