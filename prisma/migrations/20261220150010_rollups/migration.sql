CREATE TABLE "decision_count" (
    "series" SMALLINT NOT NULL,
    "arp_level" SMALLINT NOT NULL,
    "count" INTEGER NOT NULL,
    "at" TIMESTAMPTZ(3) NOT NULL,
    "critical" BOOLEAN NOT NULL,
    "kind" TEXT NOT NULL,
    "cause" TEXT NOT NULL,
    "cell" TEXT,
    "service" TEXT NOT NULL
);
CREATE INDEX "decision_count_series_at_idx" ON "decision_count"("series", "at");
CREATE INDEX "decision_count_cell_series_at_idx" ON "decision_count"("cell", "series", "at");

CREATE TABLE "decision_series" (
    "id" SMALLINT NOT NULL,
    "starts_at" TIMESTAMPTZ(3) NOT NULL,
    "ends_at" TIMESTAMPTZ(3) NOT NULL,
    CONSTRAINT "decision_series_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "network_load_fine" (LIKE "network_load", CONSTRAINT "network_load_fine_pkey" PRIMARY KEY ("at", "import_id"));

INSERT INTO network_load_fine (at, import_id, dl_pct, ul_pct, peak_sum, samples, level, dl_modelled, ul_modelled)
SELECT date_bin('10 seconds', at, timestamptz 'epoch'), import_id, max(dl_pct), max(ul_pct), sum(greatest(dl_pct, ul_pct)),
       count(*), max(level), bool_or(dl_modelled AND dl_pct IS NOT NULL), bool_or(ul_modelled AND ul_pct IS NOT NULL)
FROM sample WHERE greatest(dl_pct, ul_pct) IS NOT NULL GROUP BY 1, 2;

DELETE FROM network_load;
INSERT INTO network_load (at, import_id, dl_pct, ul_pct, peak_sum, samples, level, dl_modelled, ul_modelled)
SELECT date_bin('10 minutes', at, timestamptz 'epoch'), import_id, max(dl_pct), max(ul_pct), sum(peak_sum),
       sum(samples), max(level), bool_or(dl_modelled), bool_or(ul_modelled)
FROM network_load_fine GROUP BY 1, 2;

CREATE FUNCTION "add_to_network_load"(parts network_load_fine[]) RETURNS void LANGUAGE plpgsql AS $$
BEGIN
    WITH fine AS (
        INSERT INTO network_load_fine AS kept SELECT * FROM unnest(parts) ORDER BY at, import_id
        ON CONFLICT (at, import_id) DO UPDATE SET
            dl_pct = greatest(kept.dl_pct, excluded.dl_pct), ul_pct = greatest(kept.ul_pct, excluded.ul_pct),
            peak_sum = kept.peak_sum + excluded.peak_sum, samples = kept.samples + excluded.samples,
            level = greatest(kept.level, excluded.level),
            dl_modelled = kept.dl_modelled OR excluded.dl_modelled, ul_modelled = kept.ul_modelled OR excluded.ul_modelled)
    INSERT INTO network_load AS kept
    SELECT date_bin('10 minutes', at, timestamptz 'epoch'), import_id, max(dl_pct), max(ul_pct), sum(peak_sum),
           sum(samples), max(level), bool_or(dl_modelled), bool_or(ul_modelled)
    FROM unnest(parts) GROUP BY 1, 2 ORDER BY 1, 2
    ON CONFLICT (at, import_id) DO UPDATE SET
        dl_pct = greatest(kept.dl_pct, excluded.dl_pct), ul_pct = greatest(kept.ul_pct, excluded.ul_pct),
        peak_sum = kept.peak_sum + excluded.peak_sum, samples = kept.samples + excluded.samples,
        level = greatest(kept.level, excluded.level),
        dl_modelled = kept.dl_modelled OR excluded.dl_modelled, ul_modelled = kept.ul_modelled OR excluded.ul_modelled;
END $$;

CREATE OR REPLACE FUNCTION "summarise_samples"() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    PERFORM add_to_network_load(ARRAY(
        SELECT (bucket, import_id, max(dl_pct), max(ul_pct), sum(greatest(dl_pct, ul_pct)), count(*), max(level),
                bool_or(dl_modelled AND dl_pct IS NOT NULL), bool_or(ul_modelled AND ul_pct IS NOT NULL))::network_load_fine
        FROM added, date_bin('10 seconds', at, timestamptz 'epoch') AS bucket
        WHERE greatest(dl_pct, ul_pct) IS NOT NULL GROUP BY bucket, import_id));
    RETURN NULL;
END $$;

-- Sums move by the difference, since the same statement may have added rows that are still to be summarised.
-- A highest value cannot be taken back, so those are read again.
CREATE FUNCTION "resummarise_samples"() RETURNS trigger LANGUAGE plpgsql AS $$
DECLARE
    parts network_load_fine[];
    part network_load_fine;
    coarse timestamptz;
BEGIN
    IF NOT EXISTS (SELECT FROM replaced) THEN RETURN NULL; END IF;
    parts := ARRAY(
        SELECT (bucket, import_id, NULL, NULL, sum(sign * greatest(dl_pct, ul_pct)), sum(sign), NULL, false, false)::network_load_fine
        FROM (SELECT *, 1 AS sign FROM added UNION ALL SELECT *, -1 FROM replaced) AS changed,
             date_bin('10 seconds', at, timestamptz 'epoch') AS bucket
        WHERE greatest(dl_pct, ul_pct) IS NOT NULL GROUP BY bucket, import_id);
    PERFORM add_to_network_load(parts);
    FOREACH part IN ARRAY parts LOOP
        coarse := date_bin('10 minutes', part.at, timestamptz 'epoch');
        DELETE FROM network_load_fine WHERE (at, import_id, samples) = (part.at, part.import_id, 0);
        DELETE FROM network_load WHERE (at, import_id, samples) = (coarse, part.import_id, 0);
        UPDATE network_load_fine SET (dl_pct, ul_pct, level, dl_modelled, ul_modelled) = (
            SELECT max(dl_pct), max(ul_pct), max(level), coalesce(bool_or(dl_modelled AND dl_pct IS NOT NULL), false),
                   coalesce(bool_or(ul_modelled AND ul_pct IS NOT NULL), false)
            FROM sample WHERE import_id = part.import_id AND at >= part.at AND at < part.at + interval '10 seconds'
                          AND greatest(dl_pct, ul_pct) IS NOT NULL)
        WHERE (at, import_id) = (part.at, part.import_id);
        UPDATE network_load SET (dl_pct, ul_pct, level, dl_modelled, ul_modelled) = (
            SELECT max(dl_pct), max(ul_pct), max(level), coalesce(bool_or(dl_modelled), false), coalesce(bool_or(ul_modelled), false)
            FROM network_load_fine WHERE import_id = part.import_id AND at >= coarse AND at < coarse + interval '10 minutes')
        WHERE (at, import_id) = (coarse, part.import_id);
    END LOOP;
    RETURN NULL;
END $$;

CREATE TRIGGER "resummarise_samples" AFTER UPDATE ON "sample"
    REFERENCING OLD TABLE AS replaced NEW TABLE AS added FOR EACH STATEMENT EXECUTE FUNCTION "resummarise_samples"();
