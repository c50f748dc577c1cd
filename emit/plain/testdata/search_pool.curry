-- The list of stops is made of pooled cells, and looked into only for a leg that starts here.
data Leg = Leg { from, to :: Int }
f :: [Leg] -> Int -> [Int]
f legs start = walk start []
 where walk at seen | at == 0 = seen
                    | from leg == at && to leg `notElem` seen = walk (to leg) (at : seen)
        where leg = anyOf legs
