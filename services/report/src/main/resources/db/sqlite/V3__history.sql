-- A sideways-heat stream's hidden surface, as last revised.
CREATE TABLE history (
    incarnation TEXT    NOT NULL,
    -- Nanoseconds since 1970.
    time        INTEGER NOT NULL,
    -- The result that gave the point, and that it is deleted with.
    result      INTEGER NOT NULL REFERENCES results (sequence) ON DELETE CASCADE,
    value       REAL    NOT NULL,
    sd          REAL    NOT NULL,
    flux        REAL,
    flux_sd     REAL,
    PRIMARY KEY (incarnation, time)
) WITHOUT ROWID;

CREATE INDEX history_by_result ON history (result);
