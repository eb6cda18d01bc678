\ A leader sets the levels x, which raise the needs of a follower. The follower meets them with purchases y at the least cost,
\ and the leader earns a margin on those. The follower is replaced by its optimality conditions.
Maximize
 margin: 8 y0 + 8 y1 + 3 y2 + 7 y3 + 2 y4 + 2 y5 + 8 y6 + 3 y7 - 3 x0 - 2 x1 - 3 x2 - 3 x3
Subject To
 budget: x0 + x+ x2 + x3 <= 24
 need0: 2 y0 + 7 y1 + 1 y2 + 2 y3 + 9 y4 + 3 y6 - 1 x0 - 2 x1 - 3 x2 - 1 x3 - spare0 = 12
 need1: 1 y0 + 4 y1 + 8 y2 + 6 y5 + 3 y7 - 1 x0 - 1 x3 - spare1 = 32
 need2: 6 y1 + 8 y2 + 4 y3 + 6 y4 + 9 y5 - 1 x0 - 4 x1 - 1 x2 - 3 x3 - spare2 = 39
 need3: 6 y2 + 1 y3 + 4 y4 + 7 y5 + 5 y6 - 3 x1 - 3 x2 - 3 x3 - spare3 = 25
 need4: 7 y1 + 1 y2 + 3 y3 + 1 y4 + 3 y6 + 4 y7 - 3 x0 - 3 x1 - 4 x2 - 1 x3 - spare4 = 28
 need5: 8 y0 + 2 y1 + 5 y2 + 2 y4 + 9 y5 + 9 y6 + 3 y7 - 3 x0 - 3 x2 - 1 x3 - spare5 = 22
 need6: 1 y1 + 2 y3 + 6 y5 + 8 y6 + 1 y7 - 2 x1 - 4 x2 - 3 x3 - spare6 = 36
 need7: 6 y4 + 2 y6 + 4 y7 - 3 x0 - 3 x1 - 2 x3 - spare7 = 21
 cost0: 2 price0 + 1 price1 + 8 price5 + loss0 = 19
 cost1: 7 price0 + 4 price1 + 6 price2 + 7 price4 + 2 price5 + 1 price6 + loss1 = 12
 cost2: 1 price0 + 8 price1 + 8 price2 + 6 price3 + 1 price4 + 5 price5 + loss2 = 6
 cost3: 2 price0 + 4 price2 + 1 price3 + 3 price4 + 2 price6 + loss3 = 11
 cost4: 9 price0 + 6 price2 + 4 price3 + 1 price4 + 2 price5 + 6 price7 + loss4 = 6
 cost5: 6 price1 + 9 price2 + 7 price3 + 9 price5 + 6 price6 + loss5 = 19
 cost6: 3 price0 + 5 price3 + 3 price4 + 9 price5 + 8 price6 + 2 price7 + loss6 = 8
 cost7: 3 price1 + 4 price4 + 3 price5 + 1 price6 + 4 price7 + loss7 = 8
Bounds
 x0 <= 10
 x1 <= 10
 x2 <= 10
 x3 <= 10
 y0 <= 100
 y1 <= 100
 y2 <= 100
 y3 <= 100
 y4 <= 100
 y5 <= 100
 y6 <= 100
 y7 <= 100
SOS
 priced0: S1:: price0:1 spare0:2
 priced1: S1:: price1:1 spare1:2
 priced2: S1:: price2:1 spare2:2
 priced3: S1:: price3:1 spare3:2
 priced4: S1:: price4:1 spare4:2
 priced5: S1:: price5:1 spare5:2
 priced6: S1:: price6:1 spare6:2
 priced7: S1:: price7:1 spare7:2
 bought0: S1:: y0:1 loss0:2
 bought1: S1:: y1:1 loss1:2
 bought2: S1:: y2:1 loss2:2
 bought3: S1:: y3:1 loss3:2
 bought4: S1:: y4:1 loss4:2
 bought5: S1:: y5:1 loss5:2
 bought6: S1:: y6:1 loss6:2
 bought7: S1:: y7:1 loss7:2
End
