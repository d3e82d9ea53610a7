import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { filesOf, NO_SETS, publicSets } from '../../../test/support/public-sets.js';
import { parseJson, stringifyJson } from '../json/json.js';
import { readResources } from '../resources/resources.js';

const LIMITS = { bundleBytes: 1 << 26, assetBytes: 1 << 24, jsonDepth: 64 };
const NS = 'xmlns="http://hl7.org/fhir"';
const XHTML = 'xmlns="http://www.w3.org/1999/xhtml"';

async function read(content, limits = {}) {
  async function* bytes() {
    yield Buffer.from(content);
  }
  const items = [];
  for await (const item of readResources({ name: 'f', bytes: bytes() }, { ...LIMITS, ...limits })) {
    items.push(item);
  }
  return items;
}

const resource = (type, inner) => `<${type} ${NS}>${inner}</${type}>`;
const entry = (inner) => `<entry><resource>${inner}</resource></entry>`;
const bundle = (...entries) => resource('Bundle', entries.join('\n'));
const zoe = resource('Patient', '<name><given value="Zoë"/></name>');
const zoeAsJson = { resourceType: 'Patient', name: [{ given: ['Zoë'] }] };

describe('FHIR XML', () => {
  it.each([
    [
      'arrays of one, booleans, and numbers as they were written',
      'Observation',
      `<id value="7"/><category><coding><code value="007"/><userSelected value="false"/></coding>
      </category><valueQuantity><value value="1.50"/></valueQuantity>
      <component><valueInteger value=" +3 "/></component>`,
      `"id":"7","category":[{"coding":[{"code":"007","userSelected":false}]}],
      "valueQuantity":{"value":1.50},"component":[{"valueInteger":3}]`,
    ],
    [
      'the ids and extensions of primitives',
      'Patient',
      `<name id="n"><given value="A"/><given id="g"/><given value="C">
      <extension url="u"><valueCode value="IN"/></extension></given><given/></name>
      <birthDate><extension url="v"><valueBoolean value="true"/></extension></birthDate>`,
      `"name":[{"id":"n","given":["A",null,"C"],
      "_given":[null,{"id":"g"},{"extension":[{"url":"u","valueCode":"IN"}]}]}],
      "_birthDate":{"extension":[{"url":"v","valueBoolean":true}]}`,
    ],
    [
      'contained resources, and elements that hold their own kind',
      'QuestionnaireResponse',
      `<contained>${zoe}</contained><item><answer><item><linkId value="1"/></item></answer></item>`,
      `"contained":[${JSON.stringify(zoeAsJson)}],"item":[{"answer":[{"item":[{"linkId":"1"}]}]}]`,
    ],
    [
      'escapes',
      'Basic',
      '<code><text value="a &lt; &quot;b&quot;&#10;\\"/></code>',
      String.raw`"code":{"text":"a < \"b\"\n\\"}`,
    ],
  ])('gives %s as JSON has them', async (_, type, xml, json) => {
    const value = parseJson(`{"resourceType":"${type}",${json}}`);
    expect(await read(resource(type, xml))).toEqual([{ place: 'f', value }]);
  });

  it('keeps a narrative, also one whose namespace is declared outside it', async () => {
    const [{ value }] = await read(`<f:Basic xmlns:f="http://hl7.org/fhir"
      xmlns:h="http://www.w3.org/1999/xhtml" xmlns:x="urn:x" x:schemaLocation="a b"><f:text>
      <h:div xml:lang="nl">a &amp; <h:b title='"'>b</h:b><h:br/><![CDATA[<c>]]></h:div>
      </f:text></f:Basic>`);
    expect(value.text).toEqual({
      div: `<div ${XHTML} xml:lang="nl">a &amp; <b title="&quot;">b</b><br/>&lt;c&gt;</div>`,
    });
  });

  it('gives the items of the same Bundle in JSON, for a DELETE too', async () => {
    const xml = bundle(
      `<entry><fullUrl value="urn:uuid:1"/><resource>${zoe}</resource></entry>`,
      '<entry><request><method value="DELETE"/><url value="Patient/2"/></request></entry>',
      entry(bundle(entry(zoe))),
      '<entry/>',
    );
    const entries = [
      { fullUrl: 'urn:uuid:1', resource: zoeAsJson },
      { request: { method: 'DELETE', url: 'Patient/2' } },
      { resource: { resourceType: 'Bundle', entry: [{ resource: zoeAsJson }] } },
      {},
    ];
    const items = await read(xml);
    expect(items).toHaveLength(4);
    expect(items).toEqual(await read(JSON.stringify({ resourceType: 'Bundle', entry: entries })));
  });

  it.each([
    ['after a BOM and a blank line', `\ufeff\r\n<?xml version="1.0"?><!-- c -->${zoe}\r\n`],
    ['in UTF-16', Buffer.from(`\ufeff<?xml version="1.0" encoding="UTF-16"?>${zoe}`, 'utf16le')],
    ['in its code page', Buffer.from(`<?xml version="1.0" encoding="latin1"?>${zoe}`, 'latin1')],
    ['gzipped', gzipSync(zoe)],
  ])('is read %s', async (_, content) => {
    expect(await read(content)).toEqual([{ place: 'f', value: zoeAsJson }]);
  });

  it('keeps a character whole that lies across two steps of the reading', async () => {
    const text = '𠮷'.repeat(50_000);
    const [{ value }] = await read(resource('Basic', `<code><text value="${text}"/></code>`));
    expect(value.code.text).toBe(text);
  });

  it.each([
    [resource('Patient', '<animal><breed/></animal>'), 'FHIR R4 has no <animal> in Patient'],
    [resource('Patient', '<gender value="a"/><gender value="b"/>'), '<gender> may occur only once'],
    [resource('Patient', '<active value="yes"/>'), '<active> must be true or false, not "yes"'],
    [resource('Patient', '<multipleBirthInteger value="1,5"/>'), 'must be a whole number'],
    [resource('Patient', '<gender>male</gender>'), 'FHIR has its text in value='],
    [resource('Patient', '<name value="Zoë"/>'), 'no attribute value on <name>'],
    [resource('Patient', '<text><div>Zoë</div></text>'), '<div> is not in the namespace'],
    [resource('Patient', `<contained>${zoe}${zoe}</contained>`), 'only one resource'],
    [
      resource('Patient', `<text><div ${XHTML}><p>${'x'.repeat(600)}</p></div></text>`),
      '500 bytes',
    ],
    [resource('patient', ''), 'FHIR R4 has no resource <patient>'],
  ])('rejects only the resource that is not R4 (%#)', async (bad, reason) => {
    const problem = expect.stringContaining(reason);
    const limits = { assetBytes: 500 };
    expect(await read(bad, limits)).toEqual([{ place: 'f', problem }]);
    const inner = bundle(entry(bad), entry(zoe));
    const items = await read(bundle(entry(zoe), entry(bad), entry(inner), entry(zoe)), limits);
    const outcomes = items.map((item) => item.problem ?? item.value);
    expect(outcomes).toEqual([zoeAsJson, problem, problem, zoeAsJson, zoeAsJson]);
    expect(items[1]).toMatchObject({
      place: 'f entry 2',
      problem: expect.stringMatching(/^line 2/),
    });
  });

  it.each([
    [`<!DOCTYPE Patient [<!ENTITY a "b">]>${zoe}`, 'DTD or entities'],
    [zoe.replace('Zoë', '&a;'), 'undefined entity'],
    [bundle(entry(zoe)).slice(0, -9), 'unclosed tag'],
    [zoe + zoe, 'only one root'],
    [bundle('<entries/>'), 'FHIR R4 has no <entries> in Bundle'],
    ['<ClinicalDocument xmlns="urn:hl7-org:v3"/>', "<ClinicalDocument> is not in FHIR's namespace"],
    [Buffer.from(zoe, 'latin1'), 'or declare its encoding'],
    [`<?xml version="1.0" encoding="martian"?>${zoe}`, 'martian is no known encoding'],
    [resource('Basic', '<extension>'.repeat(100_000)), 'limit jsonDepth'],
    [resource('Basic', `<text><div ${XHTML}>${'<b>'.repeat(100_000)}`), 'limit jsonDepth'],
  ])('is refused as a whole (%#)', async (content, reason) => {
    await expect(read(content)).rejects.toMatchObject({
      code: 'invalid-input',
      message: expect.stringContaining(reason),
    });
  });

  it.each([50, 5_000])('keeps a Bundle to its limit when assetBytes is %i', async (assetBytes) => {
    const reading = read(bundle(entry(zoe), entry(zoe)), { bundleBytes: 100, assetBytes });
    await expect(reading).rejects.toMatchObject({ code: 'too-large' });
  });
});

/** JSON to XML needs no definitions, so this shares nothing with the reader. */
function asXml(name, value, extras?) {
  if (name === 'div') return value;
  if (value?.resourceType) return `<${name}>${resourceAsXml(value)}</${name}>`;
  const isComplex = value?.constructor === Object;
  const { id, ...fields } = (isComplex ? value : extras) ?? {};
  const url = /^(modifierE|e)xtension$/.test(name) ? fields.url : undefined;
  const attributes = Object.entries({ id, url, value: isComplex ? undefined : value })
    .filter(([, text]) => text !== undefined && text !== null)
    .map(
      ([key, text]) => ` ${key}="${`${text}`.replace(/[&<"\s]/g, (c) => `&#${c.charCodeAt(0)};`)}"`,
    );
  if (url) delete fields.url;
  return `<${name}${attributes.join('')}>${childrenAsXml(fields)}</${name}>`;
}

function childrenAsXml(fields) {
  const names = new Set(Object.keys(fields).map((name) => name.replace(/^_/, '')));
  const children = [...names].flatMap((name) => {
    const [values, extras] = [name, `_${name}`].map((key) => [fields[key] ?? []].flat());
    const length = Math.max(values.length, extras.length);
    return Array.from({ length }, (_, at) => asXml(name, values[at], extras[at]));
  });
  return children.join('');
}

const resourceAsXml = ({ resourceType, ...rest }) => resource(resourceType, childrenAsXml(rest));

describe('the public sets', () => {
  it('in XML have the types and cardinalities that a validator expects', async ({ skip }) => {
    skip(publicSets.length === 0, NO_SETS);
    const { expectValid } = await import('../../../test/support/fhir-validator.js');
    let count = 0;
    for (const set of publicSets) {
      for await (const items of filesOf(set, /\.xml$/)) {
        for (const { value, problem } of items) {
          expect(problem).toBeUndefined();
          expectValid(JSON.parse(stringifyJson(value)));
          count += 1;
        }
      }
    }
    expect(count).toBeGreaterThan(0);
  });

  it.for(['mii', 'us-core'])('in JSON come back the same from XML: %s', async (set, { skip }) => {
    skip(!publicSets.includes(set), NO_SETS);
    // XHTML has many spellings of the same.
    const comparable = (value) =>
      parseJson(stringifyJson(value).replace(/"div":"(\\.|[^"\\])*"/g, '"div":1'));
    for await (const items of filesOf(set)) {
      for (const { value } of items.filter((item) => item.value)) {
        const [item] = await read(resourceAsXml(value));
        expect(comparable(item.problem ?? item.value)).toEqual(comparable(value));
      }
    }
  });
});
