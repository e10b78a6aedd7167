ALTER TABLE "sample"
    ALTER COLUMN "dl_pct" DROP NOT NULL,
    ALTER COLUMN "ul_pct" DROP NOT NULL,
    ALTER COLUMN "level" DROP NOT NULL,
    ADD COLUMN "metrics" JSONB,
    ADD COLUMN "import_id" INTEGER NOT NULL DEFAULT 0;
DROP INDEX "sample_at_idx";
CREATE INDEX "sample_import_id_at_idx" ON "sample"("import_id", "at");

ALTER TABLE "cell_event" ADD COLUMN "note" TEXT;

CREATE TABLE "network_load" (
    "at" TIMESTAMPTZ(3) NOT NULL,
    "import_id" INTEGER NOT NULL,
    "dl_pct" DOUBLE PRECISION,
    "ul_pct" DOUBLE PRECISION,
    "peak_sum" DOUBLE PRECISION NOT NULL,
    "samples" INTEGER NOT NULL,
    "level" SMALLINT,
    "dl_modelled" BOOLEAN NOT NULL,
    "ul_modelled" BOOLEAN NOT NULL,
    CONSTRAINT "network_load_pkey" PRIMARY KEY ("at", "import_id")
);

-- A trigger, so that no way of storing samples can leave the summary behind.
CREATE FUNCTION "summarise_samples"() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    INSERT INTO network_load AS kept (at, import_id, dl_pct, ul_pct, peak_sum, samples, level, dl_modelled, ul_modelled)
    SELECT date_bin('10 minutes', at, timestamptz 'epoch'), import_id, max(dl_pct), max(ul_pct),
           sum(greatest(dl_pct, ul_pct)), count(*), max(level), bool_or(dl_modelled), bool_or(ul_modelled)
    FROM added WHERE greatest(dl_pct, ul_pct) IS NOT NULL GROUP BY 1, 2 ORDER BY 1, 2
    ON CONFLICT (at, import_id) DO UPDATE SET
        dl_pct = greatest(kept.dl_pct, excluded.dl_pct), ul_pct = greatest(kept.ul_pct, excluded.ul_pct),
        peak_sum = kept.peak_sum + excluded.peak_sum, samples = kept.samples + excluded.samples,
        level = greatest(kept.level, excluded.level),
        dl_modelled = kept.dl_modelled OR excluded.dl_modelled, ul_modelled = kept.ul_modelled OR excluded.ul_modelled;
    RETURN NULL;
END $$;

CREATE TRIGGER "summarise_samples" AFTER INSERT ON "sample"
    REFERENCING NEW TABLE AS added FOR EACH STATEMENT EXECUTE FUNCTION "summarise_samples"();
