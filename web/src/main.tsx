import { effect } from "@preact/signals";
import { render } from "preact";

import { connect } from "./chain/stream";
import { hasThrowAwayKey, throwAwayWallet } from "./chain/wallets";
import { followAccount, wallet } from "./state/account";
import { followShownMarket } from "./state/feed";
import { followMarkets, network } from "./state/markets";
import { Page } from "./ui/page";
import "./ui/page.css";

connect();
followMarkets();
followShownMarket();
followAccount();
effect(() => {
  if (network.value?.hasFaucet && hasThrowAwayKey()) wallet.value = throwAwayWallet();
});
// The wallet's owner has switched to another account.
addEventListener("keplr_keystorechange", () => (wallet.value = undefined));
render(<Page />, document.body);
