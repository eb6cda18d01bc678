\ A leader sets the levels x, which raise the needs of a follower. The follower meets them with purchases y at the least cost,
\ and the leader earns a margin on those. The follower is replaced by its optimality conditions.
Maximize
 margin: 3 y0 + 7 y1 + 2 y2 + 5 y3 + 1 y4 + 6 y5 + 6 y6 + 2 y7 + 7 y8 + 6 y9 - 2 x0 - 3 x1 - 1 x2 - 1 x3 - 1 x4
Subject To
 budget: x0 + x+ x2 + x3 + x4 <= 30
 need0: 2 y0 + 9 y2 + 4 y3 + 1 y5 + 2 y6 + 2 y7 + 6 y8 - 4 x0 - 3 x2 - 3 x3 - 4 x4 - spare0 = 19
 need1: 2 y0 + 4 y1 + 7 y3 + 5 y4 + 9 y5 + 2 y6 + 5 y7 + 3 y8 - 1 x1 - 3 x2 - 3 x3 - 2 x4 - spare1 = 13
 need2: 6 y0 + 4 y1 + 1 y2 + 6 y3 + 5 y4 + 3 y5 + 8 y6 + 9 y8 - 1 x0 - 4 x2 - 3 x3 - 2 x4 - spare2 = 27
 need3: 8 y0 + 8 y2 + 7 y3 + 9 y4 + 9 y5 + 3 y6 + 2 y7 + 1 y9 - 1 x1 - 2 x2 - 3 x4 - spare3 = 35
 need4: 2 y1 + 2 y2 + 8 y3 + 8 y4 + 7 y5 + 5 y8 - 1 x0 - 4 x1 - 2 x2 - 3 x3 - 3 x4 - spare4 = 36
 need5: 9 y1 + 4 y3 + 1 y4 + 8 y5 + 2 y6 + 4 y8 - 2 x0 - 2 x1 - 3 x2 - 1 x3 - 2 x4 - spare5 = 39
 need6: 9 y1 + 8 y5 + 7 y6 + 6 y8 + 4 y9 - 2 x0 - 1 x1 - 3 x2 - 1 x3 - 3 x4 - spare6 = 11
 need7: 2 y0 + 8 y2 + 9 y7 + 6 y8 + 1 y9 - 4 x0 - 3 x1 - 4 x3 - spare7 = 17
 need8: 7 y0 + 7 y4 + 6 y7 + 4 y8 - 1 x0 - 1 x1 - 1 x2 - 2 x3 - 4 x4 - spare8 = 28
 need9: 5 y0 + 9 y1 + 6 y3 + 5 y4 + 8 y5 + 2 y7 + 7 y9 - 2 x0 - 1 x1 - 2 x2 - 4 x3 - 3 x4 - spare9 = 33
 cost0: 2 price0 + 2 price1 + 6 price2 + 8 price3 + 2 price7 + 7 price8 + 5 price9 + loss0 = 7
 cost1: 4 price1 + 4 price2 + 2 price4 + 9 price5 + 9 price6 + 9 price9 + loss1 = 18
 cost2: 9 price0 + 1 price2 + 8 price3 + 2 price4 + 8 price7 + loss2 = 11
 cost3: 4 price0 + 7 price1 + 6 price2 + 7 price3 + 8 price4 + 4 price5 + 6 price9 + loss3 = 19
 cost4: 5 price1 + 5 price2 + 9 price3 + 8 price4 + 1 price5 + 7 price8 + 5 price9 + loss4 = 5
 cost5: 1 price0 + 9 price1 + 3 price2 + 9 price3 + 7 price4 + 8 price5 + 8 price6 + 8 price9 + loss5 = 17
 cost6: 2 price0 + 2 price1 + 8 price2 + 3 price3 + 2 price5 + 7 price6 + loss6 = 11
 cost7: 2 price0 + 5 price1 + 2 price3 + 9 price7 + 6 price8 + 2 price9 + loss7 = 15
 cost8: 6 price0 + 3 price1 + 9 price2 + 5 price4 + 4 price5 + 6 price6 + 6 price7 + 4 price8 + loss8 = 11
 cost9: 1 price3 + 4 price6 + 1 price7 + 7 price9 + loss9 = 15
Bounds
 x0 <= 10
 x1 <= 10
 x2 <= 10
 x3 <= 10
 x4 <= 10
 y0 <= 100
 y1 <= 100
 y2 <= 100
 y3 <= 100
 y4 <= 100
 y5 <= 100
 y6 <= 100
 y7 <= 100
 y8 <= 100
 y9 <= 100
SOS
 priced0: S1:: price0:1 spare0:2
 priced1: S1:: price1:1 spare1:2
 priced2: S1:: price2:1 spare2:2
 priced3: S1:: price3:1 spare3:2
 priced4: S1:: price4:1 spare4:2
 priced5: S1:: price5:1 spare5:2
 priced6: S1:: price6:1 spare6:2
 priced7: S1:: price7:1 spare7:2
 priced8: S1:: price8:1 spare8:2
 priced9: S1:: price9:1 spare9:2
 bought0: S1:: y0:1 loss0:2
 bought1: S1:: y1:1 loss1:2
 bought2: S1:: y2:1 loss2:2
 bought3: S1:: y3:1 loss3:2
 bought4: S1:: y4:1 loss4:2
 bought5: S1:: y5:1 loss5:2
 bought6: S1:: y6:1 loss6:2
 bought7: S1:: y7:1 loss7:2
 bought8: S1:: y8:1 loss8:2
 bought9: S1:: y9:1 loss9:2
End
