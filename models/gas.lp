\ Gas costs 10 at the field, and is piped to two towns. Shippers make no profit, and a full pipe earns a fee.
\ The model has two mistakes, which docs/explain.md finds and mends.
Minimize
Subject To
 ship_north: loss_north - fee_north + price_north = 10
 ship_south: loss_south - fee_south + price_south = 10
 pipe_north: spare_north + flow_north = 40
 pipe_south: spare_south + flow_south = 25
 demand_north: price_north + 2 flow_north = 100
 contract: flow_north + flow_south >= 70
Bounds
 price_north free
 price_south free
SOS
 north_pays: S1:: flow_north:1 loss_north:2
 south_pays: S1:: flow_south:1 loss_south:2
 north_is_full: S1:: fee_north:1 spare_north:2
 south_is_full: S1:: fee_south:1 spare_south:2
End
