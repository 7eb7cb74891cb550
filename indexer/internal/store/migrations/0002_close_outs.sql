-- These are NULL for a block from before the upgrade v2, whose events do not have them.
ALTER TABLE liquidations ADD COLUMN side INTEGER;
ALTER TABLE liquidations ADD COLUMN value NUMERIC;
ALTER TABLE liquidations ADD COLUMN mark_price NUMERIC;
ALTER TABLE liquidations ADD COLUMN close_out BOOLEAN;
ALTER TABLE liquidations ADD COLUMN deleveraged_quantums BIGINT;

-- A pair of positions has a row for each side.
CREATE TABLE deleveragings (
    height           BIGINT  NOT NULL,
    event_index      BIGINT  NOT NULL,
    time             BIGINT  NOT NULL,
    owner            TEXT    NOT NULL,
    subaccount       BIGINT  NOT NULL,
    market_id        BIGINT  NOT NULL,
    side             INTEGER NOT NULL,
    quantums         BIGINT  NOT NULL,
    value            NUMERIC NOT NULL,
    price            NUMERIC NOT NULL,
    mark_price       NUMERIC NOT NULL,
    cost             NUMERIC NOT NULL,
    closed_out       BOOLEAN NOT NULL,
    other_owner      TEXT    NOT NULL,
    other_subaccount BIGINT  NOT NULL,
    PRIMARY KEY (height, event_index)
) /* WITHOUT ROWID */;
CREATE INDEX deleveragings_by_subaccount ON deleveragings (owner, subaccount, height, event_index);
CREATE INDEX deleveragings_by_market ON deleveragings (market_id, height, event_index);

CREATE TABLE covered_debts (
    height      BIGINT  NOT NULL,
    event_index BIGINT  NOT NULL,
    time        BIGINT  NOT NULL,
    owner       TEXT    NOT NULL,
    subaccount  BIGINT  NOT NULL,
    market_id   BIGINT  NOT NULL,
    fund_paid   NUMERIC NOT NULL,
    deficit     NUMERIC NOT NULL,
    PRIMARY KEY (height, event_index)
) /* WITHOUT ROWID */;
CREATE INDEX covered_debts_by_subaccount ON covered_debts (owner, subaccount, height, event_index);
CREATE INDEX covered_debts_by_market ON covered_debts (market_id, height, event_index);
