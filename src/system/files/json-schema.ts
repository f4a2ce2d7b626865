import { z } from 'zod';

export type JsonSchema = z.core.JSONSchema.JSONSchema;

/** Draft 7, which editors know best. Each value's `title` says what is expected there. */
export const jsonSchemaOf = (schema: z.ZodType): JsonSchema =>
  z.toJSONSchema(schema, {
    target: 'draft-7',
    io: 'input',
    unrepresentable: 'any',
    override({ zodSchema, jsonSchema }) {
      if (!(zodSchema instanceof z.ZodString)) return;
      const message = zodSchema.safeParse(undefined).error?.issues[0]?.message ?? '';
      if (message.startsWith('expected ')) jsonSchema.title = message.slice('expected '.length);
    },
  });
