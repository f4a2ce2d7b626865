import type { Entity, P4RuntimeClient } from '../../p4runtime';

/** Every table entry, group and clone session that a controller has put in the switch. */
export async function contents(client: P4RuntimeClient): Promise<Entity[]> {
  const parts: Entity[][] = [];
  for (const { name, message } of client.p4info.tables.all) {
    if (message.isConstTable || message.hasInitialEntries || !message.matchFields.length) continue;
    parts.push(await client.readTable(name));
  }
  parts.push(await client.readMulticastGroups(), await client.readCloneSessions());
  return parts.flat();
}

export async function wipe(client: P4RuntimeClient): Promise<void> {
  await client.delete(await contents(client));
}
