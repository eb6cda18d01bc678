\ A leader sets the levels x, which raise the needs of a follower. The follower meets them with purchases y at the least cost,
\ and the leader earns a margin on those. The follower is replaced by its optimality conditions.
Maximize
 margin: 7 y0 + 7 y1 + 2 y2 + 8 y3 + 4 y4 + 2 y5 - 3 x0 - 3 x1 - 2 x2
Subject To
 budget: x0 + x+ x2 <= 18
 need0: 4 y0 + 5 y1 + 7 y4 + 2 y5 - 4 x0 - 3 x2 - spare0 = 24
 need1: 7 y0 + 8 y1 - 2 x0 - spare1 = 35
 need2: 1 y0 + 4 y1 + 6 y2 + 4 y3 + 9 y4 - 1 x0 - 4 x1 - 3 x2 - spare2 = 36
 need3: 6 y0 + 7 y1 + 2 y2 + 9 y3 + 5 y4 + 4 y5 - 2 x0 - 2 x1 - spare3 = 22
 need4: 4 y0 + 4 y1 + 4 y4 - 2 x0 - 3 x1 - 1 x2 - spare4 = 35
 need5: 6 y0 + 5 y1 + 9 y2 + 3 y3 + 3 y5 - 3 x0 - 4 x1 - 4 x2 - spare5 = 12
 cost0: 4 price0 + 7 price1 + 1 price2 + 6 price3 + 4 price4 + 6 price5 + loss0 = 18
 cost1: 5 price0 + 8 price1 + 4 price2 + 7 price3 + 4 price4 + 5 price5 + loss1 = 20
 cost2: 6 price2 + 2 price3 + 9 price5 + loss2 = 14
 cost3: 4 price2 + 9 price3 + 3 price5 + loss3 = 18
 cost4: 7 price0 + 9 price2 + 5 price3 + 4 price4 + loss4 = 7
 cost5: 2 price0 + 4 price3 + 3 price5 + loss5 = 11
Bounds
 x0 <= 10
 x1 <= 10
 x2 <= 10
 y0 <= 100
 y1 <= 100
 y2 <= 100
 y3 <= 100
 y4 <= 100
 y5 <= 100
SOS
 priced0: S1:: price0:1 spare0:2
 priced1: S1:: price1:1 spare1:2
 priced2: S1:: price2:1 spare2:2
 priced3: S1:: price3:1 spare3:2
 priced4: S1:: price4:1 spare4:2
 priced5: S1:: price5:1 spare5:2
 bought0: S1:: y0:1 loss0:2
 bought1: S1:: y1:1 loss1:2
 bought2: S1:: y2:1 loss2:2
 bought3: S1:: y3:1 loss3:2
 bought4: S1:: y4:1 loss4:2
 bought5: S1:: y5:1 loss5:2
End
