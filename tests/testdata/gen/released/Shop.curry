data Tier = Basic | Gold

data Order = Order { tier :: Tier, cents :: [Int] }

data Payment = Cash | Card String

total :: Order -> Int
total order = case tier order of
  Basic -> gross
  Gold  -> if gross < 0 then error "negative" else gross - gross `div` 10
 where gross = foldr (+) 0 (cents order)

payments :: Order -> Payment
payments _                = Cash
payments (Order Gold [n]) = Card (show n)

first :: Order -> Int
first = head . cents
