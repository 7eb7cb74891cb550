-- Written for PostgreSQL. dialect.go says what changes for SQLite.

-- One row, which every write locks and updates in the transaction that holds its rows.
CREATE TABLE progress (
    chain_id     TEXT    NOT NULL,
    first_height BIGINT  NOT NULL,
    height       BIGINT  NOT NULL,
    time         BIGINT  NOT NULL,
    app_hash     BYTEA,
    may_skip     BOOLEAN NOT NULL
);
INSERT INTO progress VALUES ('', 0, 0, 0, NULL, FALSE);

-- Some of the app hashes that were indexed, to find where a chain parts from this history.
CREATE TABLE checkpoints (
    height   BIGINT  PRIMARY KEY,
    app_hash BYTEA,
    lasting  BOOLEAN NOT NULL
) /* WITHOUT ROWID */;
CREATE INDEX checkpoints_passing ON checkpoints (height) WHERE NOT lasting;

CREATE TABLE gaps (
    first_height BIGINT PRIMARY KEY,
    last_height  BIGINT NOT NULL
) /* WITHOUT ROWID */;

-- The blocks that have rows. It turns times into heights.
CREATE TABLE blocks (
    height BIGINT PRIMARY KEY,
    time   BIGINT NOT NULL
) /* WITHOUT ROWID */;
CREATE INDEX blocks_by_time ON blocks (time, height);

-- Two rows a trade. The taker's stands for the trade.
CREATE TABLE fills (
    height      BIGINT  NOT NULL,
    event_index BIGINT  NOT NULL,
    maker       BOOLEAN NOT NULL,
    time        BIGINT  NOT NULL,
    owner       TEXT    NOT NULL,
    subaccount  BIGINT  NOT NULL,
    market_id   BIGINT  NOT NULL,
    trade_id    BIGINT  NOT NULL,
    client_id   NUMERIC NOT NULL,
    order_kind  INTEGER NOT NULL,
    leg         BIGINT  NOT NULL,
    order_hash  BYTEA,
    side        INTEGER NOT NULL,
    quantums    BIGINT  NOT NULL,
    subticks    NUMERIC NOT NULL,
    fee         NUMERIC NOT NULL,
    liquidation BOOLEAN NOT NULL,
    PRIMARY KEY (height, event_index, maker)
) /* WITHOUT ROWID */;
CREATE INDEX fills_by_subaccount ON fills (owner, subaccount, height, event_index);
CREATE INDEX fills_by_market ON fills (market_id, height, event_index) WHERE NOT maker;

CREATE TABLE orders (
    height      BIGINT NOT NULL,
    event_index BIGINT NOT NULL,
    time        BIGINT NOT NULL,
    owner       TEXT   NOT NULL,
    subaccount  BIGINT NOT NULL,
    market_id   BIGINT NOT NULL,
    state       BYTEA  NOT NULL, -- a clobchain.clob.v1.OrderState
    PRIMARY KEY (height, event_index)
) /* WITHOUT ROWID */;
CREATE INDEX orders_by_subaccount ON orders (owner, subaccount, height, event_index);

CREATE TABLE funding_payments (
    height      BIGINT  NOT NULL,
    event_index BIGINT  NOT NULL,
    time        BIGINT  NOT NULL,
    owner       TEXT    NOT NULL,
    subaccount  BIGINT  NOT NULL,
    market_id   BIGINT  NOT NULL,
    amount      NUMERIC NOT NULL,
    PRIMARY KEY (height, event_index)
) /* WITHOUT ROWID */;
CREATE INDEX funding_payments_by_subaccount ON funding_payments (owner, subaccount, height, event_index);

CREATE TABLE funding_rates (
    height        BIGINT  NOT NULL,
    event_index   BIGINT  NOT NULL,
    time          BIGINT  NOT NULL,
    market_id     BIGINT  NOT NULL,
    rate          NUMERIC NOT NULL,
    mark_price    NUMERIC NOT NULL,
    funding_index NUMERIC NOT NULL,
    PRIMARY KEY (height, event_index)
) /* WITHOUT ROWID */;
CREATE INDEX funding_rates_by_market ON funding_rates (market_id, height, event_index);

CREATE TABLE liquidations (
    height            BIGINT  NOT NULL,
    event_index       BIGINT  NOT NULL,
    time              BIGINT  NOT NULL,
    owner             TEXT    NOT NULL,
    subaccount        BIGINT  NOT NULL,
    market_id         BIGINT  NOT NULL,
    liquidator        TEXT    NOT NULL,
    quantums          BIGINT  NOT NULL,
    payout            NUMERIC NOT NULL,
    liquidator_reward NUMERIC NOT NULL,
    fund_reward       NUMERIC NOT NULL,
    trader_paid       NUMERIC NOT NULL,
    fund_paid         NUMERIC NOT NULL,
    deficit           NUMERIC NOT NULL,
    PRIMARY KEY (height, event_index)
) /* WITHOUT ROWID */;
CREATE INDEX liquidations_by_subaccount ON liquidations (owner, subaccount, height, event_index);
CREATE INDEX liquidations_by_market ON liquidations (market_id, height, event_index);

-- A settlement gives a row when it closes a position, and another when it pays.
CREATE TABLE settlements (
    height      BIGINT  NOT NULL,
    event_index BIGINT  NOT NULL,
    time        BIGINT  NOT NULL,
    owner       TEXT    NOT NULL,
    subaccount  BIGINT  NOT NULL,
    market_id   BIGINT  NOT NULL,
    kind        INTEGER NOT NULL,
    quantums    BIGINT  NOT NULL,
    price       NUMERIC NOT NULL,
    payout      NUMERIC NOT NULL,
    amount      NUMERIC NOT NULL,
    cut         NUMERIC NOT NULL,
    fee         NUMERIC NOT NULL,
    PRIMARY KEY (height, event_index)
) /* WITHOUT ROWID */;
CREATE INDEX settlements_by_subaccount ON settlements (owner, subaccount, height, event_index);

-- A move between two subaccounts has a row for each.
CREATE TABLE transfers (
    height           BIGINT  NOT NULL,
    event_index      BIGINT  NOT NULL,
    kind             INTEGER NOT NULL,
    time             BIGINT  NOT NULL,
    owner            TEXT    NOT NULL,
    subaccount       BIGINT  NOT NULL,
    other_owner      TEXT    NOT NULL,
    other_subaccount BIGINT  NOT NULL,
    denom            TEXT    NOT NULL,
    amount           NUMERIC NOT NULL,
    PRIMARY KEY (height, event_index, kind)
) /* WITHOUT ROWID */;
CREATE INDEX transfers_by_subaccount ON transfers (owner, subaccount, height, event_index);

CREATE TABLE candles (
    market_id     BIGINT  NOT NULL,
    resolution    BIGINT  NOT NULL,
    start_time    BIGINT  NOT NULL,
    open          NUMERIC NOT NULL,
    high          NUMERIC NOT NULL,
    low           NUMERIC NOT NULL,
    close         NUMERIC NOT NULL,
    volume        NUMERIC NOT NULL,
    turnover      NUMERIC NOT NULL,
    trades        BIGINT  NOT NULL,
    last_trade_id BIGINT  NOT NULL,
    PRIMARY KEY (market_id, resolution, start_time)
) /* WITHOUT ROWID */;
CREATE INDEX candles_by_time ON candles (resolution, start_time);
