-- 2D codes. `bytes` is the content of one, and `part` its place in a longer message, such as 1/3.
ALTER TABLE scans ADD COLUMN bytes BLOB;
ALTER TABLE scans ADD COLUMN part TEXT;
ALTER TABLE items ADD COLUMN bytes BLOB;
ALTER TABLE items ADD COLUMN part TEXT;

-- A further code on a pack names the scan that counted that pack.
ALTER TABLE scans ADD COLUMN same_pack INTEGER REFERENCES scans;
CREATE INDEX scans_by_pack ON scans (same_pack) WHERE same_pack IS NOT NULL;

-- Whether the scan took a pack off its list.
ALTER TABLE scans ADD COLUMN taken_off INTEGER NOT NULL DEFAULT 0;

-- rekey.rs goes on from here: the keys of GS1-128 scans change.
