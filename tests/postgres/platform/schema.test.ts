// Migrations are written by hand here, so this checks that they build what schema.prisma describes.
import fs from 'node:fs';
import { beforeAll, expect, test } from 'vitest';
import { openDatabase } from '@/server/db/open';
import { PACKAGE_ROOT } from '@/server/package-root';
import { createTestDatabase, query } from '@/tests/support/postgres';

/** Prisma's default type mapping and its native types, under the names that Postgres prints. */
const SQL_TYPES: Record<string, string> = {
  String: 'text',
  Boolean: 'boolean',
  Int: 'integer',
  BigInt: 'bigint',
  Float: 'double precision',
  DateTime: 'timestamp(3) without time zone',
  Json: 'jsonb',
  Bytes: 'bytea',
  SmallInt: 'smallint',
  Real: 'real',
  Uuid: 'uuid',
  'Timestamptz(3)': 'timestamp(3) with time zone',
};

const schema = fs
  .readdirSync(`${PACKAGE_ROOT}/prisma`)
  .filter((file) => file.endsWith('.prisma'))
  .map((file) => fs.readFileSync(`${PACKAGE_ROOT}/prisma/${file}`, 'utf8'))
  .join('\n')
  .replace(/\/\/.*/g, '');
const models = [...schema.matchAll(/^model (\w+) \{(.*?)^\}/gms)].map(([, name, body]) => ({
  name,
  body,
  table: /@@map\("(\w+)"\)/.exec(body)?.[1] ?? name,
  fields: [...body.matchAll(/^ +(\w+) +(\w+)(\?|\[\])?(.*)/gm)].map(([, name, type, modifier, attributes]) => ({
    name,
    type,
    modifier,
    attributes,
    column: /@map\("(\w+)"\)/.exec(attributes)?.[1] ?? name,
  })),
}));
type Model = (typeof models)[number];

const modelNamed = (name: string) => models.find((model) => model.name === name);
const columnsOf = (model: Model, names: string) =>
  names.split(/, */).map((name) => model.fields.find((field) => field.name === name)?.column);

function describedColumns({ table, fields }: Model) {
  return fields
    .filter(({ type }) => !modelNamed(type))
    .map(({ column, type, modifier, attributes }) => {
      const sqlType = SQL_TYPES[/@db\.(\S+)/.exec(attributes)?.[1] ?? type] + (modifier === '[]' ? '[]' : '');
      const databaseDefault = /@default\((?!uuid|cuid|ulid|nanoid)/.test(attributes);
      return `${table}.${column} ${sqlType}${modifier ? '' : ' not null'}${databaseDefault ? ' default' : ''}`;
    });
}

function describedIndexes(model: Model) {
  const onFields = model.fields.flatMap(({ name, attributes }) =>
    [...attributes.matchAll(/@(id|unique)\b/g)].map(([, kind]) => [kind, name]),
  );
  const onModel = [...model.body.matchAll(/@@(id|unique|index)\(\[(.*?)\]/g)].map((match) => match.slice(1));
  return [...onFields, ...onModel].map(([kind, names]) => `${kind} ${model.table}(${columnsOf(model, names)})`);
}

function describedReferences(model: Model) {
  return model.fields.flatMap(({ type, attributes }) => {
    const [, from, to] = /fields: \[(.*?)\], references: \[(.*?)\]/.exec(attributes) ?? [];
    const target = modelNamed(type)!;
    return from ? [`${model.table}(${columnsOf(model, from)}) ${target.table}(${columnsOf(target, to)})`] : [];
  });
}

const TABLES = `(SELECT oid, relname FROM pg_class
  WHERE relnamespace = 'public'::regnamespace AND relkind IN ('r', 'p') AND NOT relispartition
    AND relname <> '_prisma_migrations')`;
const columnList = (table: string, numbers: string) => `(
  SELECT string_agg(attname, ',' ORDER BY place) FROM unnest(${numbers}) WITH ORDINALITY AS key(number, place)
  JOIN pg_attribute ON attrelid = ${table} AND attnum = number)`;

const BUILT_COLUMNS = `
  SELECT concat(relname, '.', attname, ' ', format_type(atttypid, atttypmod),
    CASE WHEN attnotnull THEN ' not null' END, CASE WHEN atthasdef THEN ' default' END) AS line
  FROM ${TABLES} t JOIN pg_attribute ON attrelid = t.oid WHERE attnum > 0 AND NOT attisdropped`;
const BUILT_INDEXES = `
  SELECT format('%s %s(%s)', CASE WHEN indisprimary THEN 'id' WHEN indisunique THEN 'unique' ELSE 'index' END,
    relname, ${columnList('t.oid', 'indkey::smallint[]')}) AS line
  FROM ${TABLES} t JOIN pg_index ON indrelid = t.oid`;
const BUILT_REFERENCES = `
  SELECT format('%s(%s) %s(%s)', t.relname, ${columnList('t.oid', 'conkey')},
    f.relname, ${columnList('f.oid', 'confkey')}) AS line
  FROM pg_constraint JOIN ${TABLES} t ON t.oid = conrelid JOIN ${TABLES} f ON f.oid = confrelid`;

let url: string;

beforeAll(async () => {
  const database = await createTestDatabase();
  url = database.url;
  await (await openDatabase({ databaseUrl: url, dataDir: 'unused' })).close();
  return database.drop;
});

test.each([
  ['columns', describedColumns, BUILT_COLUMNS],
  ['keys and indexes', describedIndexes, BUILT_INDEXES],
  ['references', describedReferences, BUILT_REFERENCES],
])('the migrations build the %s of schema.prisma', async (_, described, sql) => {
  const built = (await query(url, sql)).map(({ line }) => line);
  expect(built).not.toEqual([]);
  expect(built.sort()).toEqual(models.flatMap(described).sort());
});
