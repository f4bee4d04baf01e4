CREATE TABLE results (
    -- The order of arrival, which pages and event streams resume from. AUTOINCREMENT never reuses a number.
    sequence       INTEGER PRIMARY KEY AUTOINCREMENT,
    incarnation    TEXT    NOT NULL,
    id             TEXT    NOT NULL,
    -- The JSON that clients see, without its links.
    document       TEXT    NOT NULL,
    schema_version INTEGER NOT NULL,
    -- The encoded Event, from which fields are synthesised. Last, so that listing need not read past it.
    event          BLOB    NOT NULL,
    UNIQUE (incarnation, id)
);

CREATE INDEX results_in_order ON results (incarnation, sequence);
