import type { DatabaseSync } from 'node:sqlite';

/** "Weir" in ASCII. */
export const APPLICATION_ID = 0x57656972;

/**
 * What turns format N into format N + 1, at index N. A new database goes through all of them, so that it cannot differ
 * from a migrated one. A row that is already damaged gets no checksum, and so is known as damaged from then on.
 */
const MIGRATIONS = [
  `CREATE TABLE entries (
    node TEXT, section INTEGER, id TEXT, document TEXT NOT NULL, PRIMARY KEY (node, section, id)
  ) STRICT, WITHOUT ROWID;
  CREATE TABLE sections (
    node TEXT, section INTEGER, count INTEGER NOT NULL, PRIMARY KEY (node, section)
  ) STRICT, WITHOUT ROWID;
  CREATE TABLE retired (
    node TEXT NOT NULL, revision INTEGER NOT NULL, section INTEGER NOT NULL, id TEXT NOT NULL, document TEXT NOT NULL
  ) STRICT;
  CREATE INDEX retired_by_age ON retired (node, revision);
  CREATE TABLE retired_counts (node TEXT PRIMARY KEY, count INTEGER NOT NULL) STRICT, WITHOUT ROWID;
  CREATE TABLE shared_values (name TEXT PRIMARY KEY, json TEXT NOT NULL) STRICT, WITHOUT ROWID;
  CREATE TABLE state (revision INTEGER NOT NULL) STRICT;
  INSERT INTO state VALUES (0);
  PRAGMA application_id = ${APPLICATION_ID};`,

  `ALTER TABLE entries ADD COLUMN checksum INTEGER;
  ALTER TABLE retired ADD COLUMN checksum INTEGER;
  ALTER TABLE shared_values ADD COLUMN checksum INTEGER;
  ALTER TABLE sections ADD COLUMN digest INTEGER;
  ALTER TABLE state ADD COLUMN history_from INTEGER;
  ALTER TABLE state ADD COLUMN history_bytes INTEGER;
  UPDATE entries SET checksum = first_checksum(id, document);
  UPDATE retired SET checksum = first_checksum(id, document);
  UPDATE shared_values SET checksum = first_checksum(name, json);
  UPDATE sections SET digest = (
    SELECT coalesce(sum(checksum), 0) & 0xffffffff FROM entries WHERE node = sections.node AND section = sections.section
  );
  UPDATE state SET history_from = revision, history_bytes = 0;
  CREATE TABLE history (
    revision INTEGER PRIMARY KEY, time INTEGER NOT NULL, checksum INTEGER NOT NULL, summary TEXT NOT NULL,
    changes BLOB NOT NULL
  ) STRICT;
  CREATE TABLE known_nodes (node TEXT PRIMARY KEY) STRICT, WITHOUT ROWID;`,
];

export const FORMAT: number = MIGRATIONS.length;

/** One transaction, so a process that is killed at any point leaves the database whole in one format or the other. */
export function migrate(database: DatabaseSync, from: number): void {
  database.exec(`BEGIN IMMEDIATE; ${MIGRATIONS.slice(from).join('\n')} PRAGMA user_version = ${FORMAT}; COMMIT;`);
}
