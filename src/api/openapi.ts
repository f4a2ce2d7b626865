import { z } from 'zod';
import { VERSION } from '../system/version';
import type { Route } from './route';

type JsonSchema = z.core.JSONSchema.JSONSchema;

const jsonSchema = (schema: z.ZodType): JsonSchema => ({
  ...z.toJSONSchema(schema, { io: 'input' }),
  $schema: undefined,
});

const asJson = (schema: object): object => ({ 'application/json': { schema } });

const failure = z.object({ error: z.string().describe('What went wrong, for a person to read.') });

function operation({ method, path, summary, input, output, open }: Route): object {
  const { properties = {}, required = [] } = jsonSchema(input);
  const inPath = (name: string): boolean => path.includes(`{${name}}`);
  const inBody = (name: string): boolean => method === 'POST' && !inPath(name);
  const fields = Object.entries(properties);
  const body = {
    type: 'object',
    properties: Object.fromEntries(fields.filter(([name]) => inBody(name))),
    required: required.filter(inBody),
    additionalProperties: false,
  };
  return {
    operationId: path.match(/(?<=\/)(?!v1\/)[a-z]+(-[a-z]+)*/g)?.join('-') ?? 'index',
    summary,
    ...(open && { security: [] }),
    parameters: fields
      .filter(([name]) => !inBody(name))
      .map(([name, schema]) => ({
        name,
        in: inPath(name) ? 'path' : 'query',
        required: required.includes(name),
        schema,
      })),
    ...(method === 'POST' && { requestBody: { required: true, content: asJson(body) } }),
    responses: {
      200: {
        description: 'Done.',
        content: typeof output === 'string' ? { [output]: {} } : asJson(jsonSchema(output)),
      },
      default: { description: 'Refused, or failed.', content: asJson(jsonSchema(failure)) },
    },
  };
}

/** The OpenAPI 3.1 description of `routes`. */
export function describeRoutes(title: string, routes: readonly Route[]): object {
  const paths: Record<string, Record<string, object>> = {};
  for (const route of routes)
    (paths[route.path] ??= {})[route.method.toLowerCase()] = operation(route);
  return {
    openapi: '3.1.0',
    info: { title, version: VERSION },
    paths,
    components: { securitySchemes: { token: { type: 'http', scheme: 'bearer' } } },
    security: [{ token: [] }, {}],
  };
}
