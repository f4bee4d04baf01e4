-- How each stream's probes stand. It outlives the results that it follows from.
CREATE TABLE watches (
    incarnation TEXT COLLATE "C" NOT NULL PRIMARY KEY,
    -- These three repeat part of the state, so that a look at every stream need not read it.
    revision    TEXT NOT NULL DEFAULT '',
    -- When the newest result was stored, and when the next is overdue, in milliseconds since 1970.
    heard       BIGINT NOT NULL,
    due         BIGINT NOT NULL DEFAULT 9223372036854775807,
    -- A Watch, as JSON.
    state       TEXT NOT NULL
);

-- The probes' changes of state, as clients see them.
CREATE TABLE changes (
    sequence     BIGINT GENERATED ALWAYS AS IDENTITY (CACHE 1),
    incarnation  TEXT COLLATE "C" NOT NULL,
    id           TEXT NOT NULL,
    probe        TEXT NOT NULL,
    document     TEXT NOT NULL,
    -- As JSON, and so 'null' for none.
    acknowledged TEXT NOT NULL,
    PRIMARY KEY (incarnation, sequence)
);

-- Changes that have yet to reach Kafka.
CREATE TABLE announcements (
    sequence BIGINT GENERATED ALWAYS AS IDENTITY (CACHE 1) PRIMARY KEY,
    stream   TEXT NOT NULL,
    body     TEXT NOT NULL
);

-- Until now an alert was held only in the newest solved result, which retention may be about to delete.
INSERT INTO watches (incarnation, heard, state)
SELECT newest.incarnation, newest.stored_at,
    '{"facts":{"pace":{"heard":' || newest.stored_at || '},"solved":' || COALESCE(good.stored_at, 0)
        || CASE WHEN newest.solved THEN '' ELSE ',"doubt":"The newest frame failed."' END
        || ',"newest":' || COALESCE(good.document, 'null') || '}}'
FROM (SELECT incarnation, MAX(sequence) AS sequence FROM results GROUP BY incarnation) latest
JOIN results newest ON newest.incarnation = latest.incarnation AND newest.sequence = latest.sequence
LEFT JOIN results good ON good.incarnation = latest.incarnation
    AND good.sequence = (SELECT MAX(sequence) FROM results WHERE incarnation = latest.incarnation AND solved = TRUE);
