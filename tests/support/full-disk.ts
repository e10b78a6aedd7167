import { query } from './postgres';

/** Makes Postgres answer as it does on a full disk, to whoever stores a session. */
export async function fillDisk(url: string) {
  await query(
    url,
    `CREATE SEQUENCE attempts;
     CREATE FUNCTION no_room() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
       PERFORM nextval('attempts');
       RAISE 'could not extend file: No space left on device' USING ERRCODE = 'disk_full';
     END $$;
     CREATE TRIGGER no_room BEFORE INSERT ON session FOR EACH ROW EXECUTE FUNCTION no_room()`,
  );
  return {
    attempts: async () => Number((await query(url, 'SELECT last_value FROM attempts'))[0].last_value),
    makeRoom: () => query(url, 'DROP TRIGGER no_room ON session'),
  };
}
