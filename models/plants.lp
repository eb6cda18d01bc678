\ Two plants share one connection, so at most one of them runs. A third may buy or sell.
Maximize
 profit: 5 coal + 4 gas + 3 trade - 20
Subject To
 demand: coal + gas + trade <= 50
 emissions: 2 coal + gas <= 60
Bounds
 gas <= 45
 -10 <= trade <= 10
SOS
 connection: S1:: coal:1 gas:2
End
