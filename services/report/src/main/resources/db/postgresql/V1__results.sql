-- In another encoding, one probe's name could be refused, and hold up every result behind it.
DO $$ BEGIN
    IF current_setting('server_encoding') NOT IN ('UTF8', 'SQL_ASCII') THEN
        RAISE EXCEPTION 'The database must have the encoding UTF8, not %.', current_setting('server_encoding');
    END IF;
END $$;

CREATE TABLE results (
    -- The order of arrival, which pages and event streams resume from. Writers draw it under their stream's lock, and
    -- none holds numbers in reserve, so a stream's results become visible in this order.
    sequence       BIGINT  GENERATED ALWAYS AS IDENTITY (CACHE 1),
    incarnation    TEXT    COLLATE "C" NOT NULL,
    id             TEXT    COLLATE "C" NOT NULL,
    solved         BOOLEAN NOT NULL,
    -- Milliseconds since 1970.
    stored_at      BIGINT  NOT NULL,
    -- The JSON that clients see, without its links. JSONB would refuse an escaped NUL, and reorder the keys.
    document       TEXT    NOT NULL,
    schema_version INTEGER NOT NULL,
    -- The encoded Event, from which fields are synthesised.
    event          BYTEA   NOT NULL,
    -- An index on the sequence alone would tempt the planner to walk every stream's results to find one's newest.
    PRIMARY KEY (incarnation, sequence),
    UNIQUE (incarnation, id)
);

CREATE INDEX results_solved ON results (incarnation, sequence) WHERE solved;
CREATE INDEX results_by_age ON results (stored_at);

-- A sideways-heat stream's hidden surface, as last revised.
CREATE TABLE history (
    incarnation TEXT             COLLATE "C" NOT NULL,
    -- Nanoseconds since 1970.
    time        BIGINT           NOT NULL,
    -- The result that gave the point, and that it is deleted with.
    result      BIGINT           NOT NULL,
    value       DOUBLE PRECISION NOT NULL,
    sd          DOUBLE PRECISION NOT NULL,
    flux        DOUBLE PRECISION,
    flux_sd     DOUBLE PRECISION,
    PRIMARY KEY (incarnation, time),
    FOREIGN KEY (incarnation, result) REFERENCES results (incarnation, sequence) ON DELETE CASCADE
);

CREATE INDEX history_by_result ON history (incarnation, result);

-- Results that made way for newer ones a short while ago, so that an event that comes twice cannot bring one back.
CREATE TABLE displaced (
    incarnation  TEXT   COLLATE "C" NOT NULL,
    id           TEXT   COLLATE "C" NOT NULL,
    displaced_at BIGINT NOT NULL,
    PRIMARY KEY (incarnation, id)
);

CREATE INDEX displaced_by_age ON displaced (displaced_at);
