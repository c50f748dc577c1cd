power :: Int -> Int -> Int
power n x = if n == 0 then 1 else x * power (n - 1) x

cube :: Int -> Int
cube x = PEVAL (power 3 x)

main :: IO ()
main = print (map cube [1, 2, 3])
