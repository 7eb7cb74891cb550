module example.com/chainteam

go 1.26.0
