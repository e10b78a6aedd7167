CREATE TABLE lease (
  id integer PRIMARY KEY DEFAULT 1 CHECK (id = 1),
  term integer NOT NULL,
  pid integer,
  renewed_at timestamptz(3) NOT NULL
);
