-- Milliseconds since 1970. Results that are here already get a full period of retention from now.
ALTER TABLE results ADD COLUMN stored_at INTEGER NOT NULL DEFAULT ${now};

CREATE INDEX results_by_age ON results (stored_at);

-- Results that made way for newer ones a short while ago, so that an event that comes twice cannot bring one back.
CREATE TABLE displaced (
    incarnation  TEXT    NOT NULL,
    id           TEXT    NOT NULL,
    displaced_at INTEGER NOT NULL,
    PRIMARY KEY (incarnation, id)
) WITHOUT ROWID;

CREATE INDEX displaced_by_age ON displaced (displaced_at);
