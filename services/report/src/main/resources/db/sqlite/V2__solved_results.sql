-- Alerts and metrics go by a stream's newest solved result, however many frames have failed since.
ALTER TABLE results ADD COLUMN solved BOOLEAN NOT NULL DEFAULT TRUE;

UPDATE results SET solved = FALSE WHERE document LIKE '%"status":"failed"%';

CREATE INDEX results_solved ON results (incarnation, solved, sequence);
