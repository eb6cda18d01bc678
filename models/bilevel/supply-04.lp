\ A leader sets the levels x, which raise the needs of a follower. The follower meets them with purchases y at the least cost,
\ and the leader earns a margin on those. The follower is replaced by its optimality conditions.
Maximize
 margin: 6 y0 + 7 y1 + 9 y2 + 4 y3 - 1 x0 - 1 x1
Subject To
 budget: x0 + x1 <= 12
 need0: 9 y0 - 1 x0 - 2 x1 - spare0 = 25
 need1: 9 y0 + 3 y1 + 1 y3 - 3 x1 - spare1 = 18
 need2: 4 y2 + 5 y3 - 3 x0 - 1 x1 - spare2 = 12
 need3: 2 y3 - spare3 = 40
 cost0: 9 price0 + 9 price1 + loss0 = 14
 cost1: 3 price1 + loss1 = 5
 cost2: 4 price2 + loss2 = 14
 cost3: 1 price1 + 5 price2 + 2 price3 + loss3 = 14
Bounds
 x0 <= 10
 x1 <= 10
 y0 <= 100
 y1 <= 100
 y2 <= 100
 y3 <= 100
SOS
 priced0: S1:: price0:1 spare0:2
 priced1: S1:: price1:1 spare1:2
 priced2: S1:: price2:1 spare2:2
 priced3: S1:: price3:1 spare3:2
 bought0: S1:: y0:1 loss0:2
 bought1: S1:: y1:1 loss1:2
 bought2: S1:: y2:1 loss2:2
 bought3: S1:: y3:1 loss3:2
End
