-- Each table gets a default partition, "…_rest", so that no row can lack a place. The server makes the others.

ALTER TABLE "decision" RENAME TO "decision_before";
ALTER TABLE "decision_before" DROP CONSTRAINT "decision_pkey";
DROP INDEX "decision_at_id_idx", "decision_cell_at_id_idx", "decision_ue_at_id_idx";
CREATE TABLE "decision" (LIKE "decision_before" INCLUDING DEFAULTS) PARTITION BY RANGE ("at");
CREATE TABLE "decision_rest" PARTITION OF "decision" DEFAULT;

ALTER TABLE "sample" RENAME TO "sample_before";
ALTER TABLE "sample_before" DROP CONSTRAINT "sample_pkey";
DROP INDEX "sample_import_id_at_idx";
CREATE TABLE "sample" (LIKE "sample_before" INCLUDING DEFAULTS) PARTITION BY RANGE ("at");
CREATE TABLE "sample_rest" PARTITION OF "sample" DEFAULT;

DO $$
DECLARE
    held record;
BEGIN
    FOR held IN
        (SELECT DISTINCT 'decision' AS parent, date_trunc('day', at, 'UTC') AS day FROM decision_before ORDER BY 2 DESC LIMIT 32)
        UNION ALL
        (SELECT DISTINCT 'sample', date_trunc('day', at, 'UTC') FROM sample_before WHERE import_id = 0 ORDER BY 2 DESC LIMIT 32)
    LOOP
        EXECUTE format('CREATE TABLE %I PARTITION OF %I FOR VALUES FROM (%L) TO (%L)',
            held.parent || to_char(held.day AT TIME ZONE 'UTC', '_YYYYMMDD'), held.parent,
            held.day, held.day + interval '24 hours');
    END LOOP;
END $$;

INSERT INTO "decision" SELECT * FROM "decision_before";
INSERT INTO "sample" SELECT * FROM "sample_before";
DROP TABLE "decision_before", "sample_before";

ALTER TABLE "decision" ADD CONSTRAINT "decision_pkey" PRIMARY KEY ("id", "at");
CREATE INDEX "decision_at_id_idx" ON "decision"("at", "id");
CREATE INDEX "decision_cell_at_id_idx" ON "decision"("cell", "at", "id");
CREATE INDEX "decision_ue_at_id_idx" ON "decision"("ue", "at", "id");
CREATE INDEX "decision_sort_idx" ON "decision"("arp_level", "critical", "kind", "cause", "service", "at", "id");

ALTER TABLE "sample" ADD CONSTRAINT "sample_pkey" PRIMARY KEY ("cell", "at");
CREATE INDEX "sample_import_id_at_idx" ON "sample"("import_id", "at");
CREATE TRIGGER "summarise_samples" AFTER INSERT ON "sample"
    REFERENCING NEW TABLE AS added FOR EACH STATEMENT EXECUTE FUNCTION "summarise_samples"();
