-- The layout is that of server/db/packed-session.ts.

CREATE FUNCTION terms_of(item jsonb) RETURNS jsonb LANGUAGE sql RETURN jsonb_build_array(
    item->'qci',
    4 * (item#>'{arp,level}')::int + 2 * (item#>'{arp,canPreempt}')::boolean::int + (item#>'{arp,vulnerable}')::boolean::int,
    item->'dlKbps', item->'ulKbps', item->'since');

CREATE FUNCTION rest_of(item jsonb) RETURNS jsonb LANGUAGE sql
RETURN item - '{id,ue,session,serial,gbr,isDefault,qci,arp,dlKbps,ulKbps,since,bearers,flows}'::text[];

CREATE FUNCTION packed_flows(flows jsonb) RETURNS jsonb LANGUAGE sql RETURN to_jsonb(ARRAY(
    SELECT jsonb_build_array(flow->'id', terms_of(flow), rest_of(flow)) FROM jsonb_array_elements(flows) AS flow));

CREATE FUNCTION packed_bearers(bearers jsonb) RETURNS jsonb LANGUAGE sql RETURN to_jsonb(ARRAY(
    SELECT jsonb_build_array(bearer->'serial', bearer->'id', bearer->'gbr', terms_of(bearer),
                             packed_flows(bearer->'flows'), rest_of(bearer))
    FROM jsonb_array_elements(bearers) AS bearer));

ALTER TABLE "session" ALTER COLUMN "state" TYPE TEXT
USING jsonb_build_array("state"->'ue', terms_of("state"), packed_bearers("state"->'bearers'), rest_of("state"))::text;

DROP FUNCTION packed_bearers, packed_flows, rest_of, terms_of;
